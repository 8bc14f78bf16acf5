#include "client/cli/commands/completion.h"

#include <fmt/format.h>

namespace ldpm {
namespace {

// The part that bash and zsh share. From `typed`, `previous` and `current`, it sets `offer`.
std::string choose_words(const std::vector<CommandOutline>& commands) {
  std::vector<std::string> paths;
  std::string values;
  std::string words;
  for (const CommandOutline& command : commands) {
    paths.push_back("'" + command.path + "'");
    std::vector<std::string> plain;
    std::vector<std::string> options;
    for (const CommandOutline::Word& word : command.words) {
      (word.text.starts_with('-') ? options : plain).push_back(word.text);
      if (!word.takes_value) continue;
      values += fmt::format("    '{}:{}:'*) offer='{}' ;;\n", command.path, word.text, fmt::join(word.choices, " "));
    }
    words += fmt::format("    '{}:'*:-*) offer='{}' ;;\n", command.path, fmt::join(options, " "));
    if (!plain.empty()) words += fmt::format("    '{}:'*) offer='{}' ;;\n", command.path, fmt::join(plain, " "));
  }
  return fmt::format(R"(  local chosen=ldpm offer= word
  for word in "${{typed[@]}}"; do
    case "$chosen $word" in {}) chosen="$chosen $word" ;; esac
  done
  case "$chosen:$previous:$current" in
{}{}  esac
)",
                     fmt::join(paths, "|"), values, words);
}

std::string bash_script(const std::vector<CommandOutline>& commands) {
  return R"(_ldpm() {
  local typed=("${COMP_WORDS[@]:1:COMP_CWORD-1}") previous=${COMP_WORDS[COMP_CWORD-1]} current=${COMP_WORDS[COMP_CWORD]}
)" + choose_words(commands) +
         R"(  mapfile -t COMPREPLY < <(compgen -W "$offer" -- "$current")
}
complete -o default -F _ldpm ldpm
)";
}

std::string zsh_script(const std::vector<CommandOutline>& commands) {
  return R"(#compdef ldpm
_ldpm() {
  local -a typed
  typed=("${(@)words[2,CURRENT-1]}")
  local previous=${words[CURRENT-1]} current=${words[CURRENT]}
)" + choose_words(commands) +
         R"(  if [[ -n $offer ]]; then compadd -- ${=offer}; else _files; fi
}
if [[ ${funcstack[1]} == _ldpm ]]; then _ldpm "$@"; else compdef _ldpm ldpm; fi
)";
}

std::string fish_string(const std::string& text) {
  std::string escaped = "'";
  for (const char letter : text)
    escaped += letter == '\'' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
  return escaped + "'";
}

std::string fish_script(const std::vector<CommandOutline>& commands) {
  std::vector<std::string> paths;
  std::string rules;
  for (const CommandOutline& command : commands) {
    paths.push_back(fish_string(command.path));
    for (const CommandOutline::Word& word : command.words) {
      rules += fmt::format("complete -c ldpm -n '__ldpm_in {}' ", command.path);
      rules += word.text.starts_with("--") ? "-l " + word.text.substr(2) : "-f -a " + word.text;
      if (word.takes_value)
        rules += word.choices.empty() ? " -r" : fmt::format(" -x -a '{}'", fmt::join(word.choices, " "));
      rules += " -d " + fish_string(word.help) + "\n";
    }
  }
  return fmt::format(R"(function __ldpm_in
  set -l chosen ldpm
  for word in (commandline -opc)
    contains -- "$chosen $word" {}; and set chosen "$chosen $word"
  end
  test "$chosen" = "$argv"
end
{})",
                     fmt::join(paths, " "), rules);
}

}  // namespace

std::string completion_script(const std::string& shell, const std::vector<CommandOutline>& commands) {
  return (shell == "bash" ? bash_script : shell == "zsh" ? zsh_script : fish_script)(commands);
}

}  // namespace ldpm
