#pragma once

namespace ldpm {

const char* version();

}  // namespace ldpm
