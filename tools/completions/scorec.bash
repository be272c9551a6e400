# bash completion for scorec. Where it offers nothing, bash offers files.

_scorec_flags() {
    local master='--rate --channels --bits --peaks --loudness --seed'
    local input="-e --quantize --soundfont --strict --json $master"
    local selection='--from --to --solo --mute --pattern'
    case $1 in
    lint) echo "$input" ;;
    events) echo "$input --pattern" ;;
    info) echo "$input --pattern --format" ;;
    play) echo "$input $selection --watch --loop -j" ;;
    check) echo '--update --junit --artifacts --soundfont --strict -j' ;;
    diff) echo '--tolerance -o --format --soundfont --strict -j' ;;
    instruments) echo '--soundfont' ;;
    *) echo "$input $selection -o --format --quality --stems --depfile -j" ;;
    esac
    echo '--color -q --help --version'
}

_scorec() {
    local commands='check diff events info instruments lint play'
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command='' word offer=()
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -z $command && " $commands " == *" $word "* ]] && command=$word
    done
    # bash splits --bits=16 into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    case $previous,$current in
    --format,*) offer=(-W 'aiff aif aifc wav flac ogg opus mp3 caf w64 rf64 au raw mid svg sc') ;;
    --rate,*) offer=(-W '8000 22050 44100 48000 96000') ;;
    --channels,*) offer=(-W '1 2') ;;
    --bits,*) offer=(-W '8 16 24 32 float') ;;
    --peaks,*) offer=(-W 'limit clip normalize') ;;
    --quantize,*) offer=(-W '4 8 16 32') ;;
    --quality,*) offer=(-W '0 2 4 6 8 10') ;;
    --color,*) offer=(-W 'auto always never') ;;
    --stems,* | --artifacts,*) offer=(-d) ;;
    *,-*) offer=(-W "$(_scorec_flags "$command")") ;;
    instruments,*) offer=(-W "$("$1" instruments 2>/dev/null | awk '/^ / { print (/[A-Z]/ ? $1 : $0) }')") ;;
    *) [[ $COMP_CWORD == 1 && " $commands" == *" $current"* ]] && offer=(-f -W "$commands") ;;
    esac

    COMPREPLY=()
    while IFS= read -r word; do
        COMPREPLY+=("$word")
    done < <([[ ${#offer[@]} == 0 ]] || compgen "${offer[@]}" -- "$current")
}

complete -o default -o filenames -F _scorec scorec
