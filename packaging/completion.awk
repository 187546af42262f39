# Turns the output of --help into one branch of a bash `case`, which sets flags and choices.

/^  -/ {
    flag = $1
    sub(/.*,/, "", flag)
    flags = flags " " flag
}
match($0, /[Oo]ne of [a-z0-9-]+(, [a-z0-9-]+)+/) {
    choices = substr($0, RSTART + 7, RLENGTH - 7)
    gsub(/,/, "", choices)
    printf "        [[ \"$before\" == %s ]] && choices='%s'\n", flag, choices
}
END { printf "        flags='%s'\n        ;;\n", substr(flags, 2) }
