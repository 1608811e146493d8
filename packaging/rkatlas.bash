# shellcheck shell=bash
# Completion for rkatlas. The commands and their options come from --help, so they cannot fall behind.

_rkatlas() {
  local program=$1 current=$2 previous=$3 command=${COMP_WORDS[1]} words
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
  elif [[ $previous == --format ]]; then
    words="csv jsonl"
  elif [[ $current == -* ]]; then
    words=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(-.,\|   \) \(--[a-z-]*\).*/\2/p')
  else
    return 0 # file names
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _rkatlas rkatlas
