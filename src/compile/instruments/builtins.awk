# Writes a scorec_instrument initializer for each definition. One starts with a line `// summary`,
# and a blank line ends it.

function escaped(text,    result, i, c) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        result = result (index("\\\"?", c) ? "\\" : "") c
    }
    return result
}

# The word after the first `setting` of the definition, or "".
function value_of(setting) {
    if (!match(code, " " setting " [a-z0-9_#]+")) return ""
    return substr(code, RSTART + length(setting) + 2, RLENGTH - length(setting) - 2)
}

# Of a note such as c2 or f#3.
function key_of(note) {
    return 11 + index("c d ef g a b", substr(note, 1, 1)) + (note ~ /#/) \
        + 12 * substr(note, length(note))
}

function finish(    name, pitch, base) {
    name = value_of("instrument")
    pitch = value_of("pitch")
    base = value_of("use")
    if (name != "") {
        printf "{\"%s\", \"%s\",\n%s, %s, %d, %s},\n", name, summary, source,
            pitch == "" ? "false" : "true", pitch == "" ? value_of("program") : key_of(pitch),
            base == "" ? "NULL" : "\"" base "\""
    }
    source = code = ""
}

{ sub(/\r$/, "") }

FNR == 1 || $0 == "" { finish() }

$0 != "" {
    if (source == "") summary = escaped(substr($0, 4))
    source = source "    \"" escaped($0) "\\n\"\n"
    sub(/\/\/.*/, "")
    code = code " " $0
}

END { finish() }
