# Writes a scorec_instrument initializer for each file NAME.sc, whose first line is `// summary`.

function escaped(text,    result, i, c) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        result = result (index("\\\"?", c) ? "\\" : "") c
    }
    return result
}

function finish() {
    printf ", %s},\n", index(" " drums " ", " " name " ") ? "true" : "false"
}

{ sub(/\r$/, "") }

FNR == 1 {
    if (NR > 1) finish()
    name = FILENAME
    sub(/.*\//, "", name)
    sub(/\.sc$/, "", name)
    printf "{\"%s\", \"%s\",\n", name, escaped(substr($0, 4))
}

{ printf "    \"%s\\n\"\n", escaped($0) }

END { finish() }
