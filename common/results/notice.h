#pragma once

#include <string>
#include <vector>

#include "common/results/declared.h"

namespace ldpm {

// A warning. Programs go by its code, and people by its text, which may be reworded at any time.
struct Notice {
  NoticeCode code;
  std::string key;  // of the job, that causes it or would mend it; empty if there is none
  std::string text;
};

using Notices = std::vector<Notice>;

inline void append(Notices& notices, const Notices& more) { notices.insert(notices.end(), more.begin(), more.end()); }

}  // namespace ldpm
