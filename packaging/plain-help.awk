# Turns the --help of CLI11 2.5 and later into that of earlier versions, which the other scripts
# read. It passes the earlier layout through. In both, a term's help starts in column 31.

function flush() {
    if (held != "") {
        print held
    }
    held = ""
}

/^[a-z -]+ \[OPTIONS\]/ { isNew = 1; print "Usage: " $0; next }
!isNew { print; next }

# The later layout wraps a term's help.
held != "" && /^ / && substr($0, 1, 30) !~ /[^ ]/ {
    held = held (hasHelp ? " " substr($0, 31) : "\n" $0)
    hasHelp = 1
    next
}
{ flush() }
/^[A-Z]+:$/ { print substr($0, 1, 1) tolower(substr($0, 2)); next }
/^ / {
    hasHelp = substr($0, 30, 1) == " " && !/ $/
    term = hasHelp ? substr($0, 1, 30) : $0
    gsub(/^ +| +$/, "", term)
    sub(/, +--/, ",--", term)
    held = hasHelp ? sprintf("  %-28s%s", term, substr($0, 31)) : "  " term
    next
}
{ print }
END { flush() }
