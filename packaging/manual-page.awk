# Turns the output of --help into a manual page. Takes the variables name, version and others.

function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return "\\&" text
}

# Prints the term that is waiting, if any, and its help.
function finish(help) {
    if (term != "") {
        if (help == "") {
            help = substr(term, 31)
            term = substr(term, 1, 30)
        }
        gsub(/^ +| +$/, "", term)
        print ".TP\n\\fB" roff(term) "\\fR"
        term = ""
    }
    if (help != "") {
        print roff(help)
    }
}

NR == 1 {
    sub(/\.$/, "")
    printf ".TH %s 1 \"\" \"%s\"\n.nh\n.ad l\n.SH NAME\n", toupper(name), version
    printf "%s \\- %s\n", name, tolower(substr($0, 1, 1)) substr($0, 2)
    next
}
/^$/ { finish(); next }
sub(/^Usage: /, "") { print ".SH SYNOPSIS\n" roff($0); next }
sub(/^Exit status: /, "") { print ".SH EXIT STATUS\n" roff($0); next }
/^Positionals:$/ { print ".SH ARGUMENTS"; next }
/^(Options|Subcommands):$/ { sub(/:$/, ""); print ".SH " toupper($0); next }
/^[^ ].*:$/ { sub(/:$/, ""); print ".SS " roff($0); next }
/^[^ ]/ { print ".PP\n" roff($0); next }

# A term's help starts in column 31, or on the next line if the term is too long for that.
/^  [^ ]/ { finish(); term = $0; next }
{ sub(/^ +/, ""); finish($0) }

END {
    finish()
    print ".SH SEE ALSO"
    count = split(others, pages, " ")
    for (i = 1; i <= count; ++i) {
        if (pages[i] != name) {
            print ".BR " roff(pages[i]) " (1),"
        }
    }
    print "and the manual: Help > Manual in the window, or \\fIshare/doc/chirpscope\\fR."
}
