#pragma once

namespace ldpm {

// Where the loading stands after one more step.
struct Increment {
  double fraction = 0;  // of the stage
  bool ends_row = false;
  bool ends_ramp = false;
  bool ends_stage = false;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(fraction, ends_row, ends_ramp, ends_stage);
  }
};

}  // namespace ldpm
