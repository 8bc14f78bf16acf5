#pragma once

#include <string>
#include <vector>

namespace ldpm {

// What a shell needs to know of one command.
struct CommandOutline {
  struct Word {
    std::string text;
    std::string help;
    bool takes_value = false;
    std::vector<std::string> choices;  // of that value
  };

  std::string path;         // "ldpm user add"
  std::vector<Word> words;  // its subcommands, fixed arguments and long options
};

// `shell` is bash, zsh or fish. Where no word fits, the shell offers files.
std::string completion_script(const std::string& shell, const std::vector<CommandOutline>& commands);

}  // namespace ldpm
