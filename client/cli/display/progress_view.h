#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/display/plot.h"
#include "client/cli/display/terminal.h"
#include "ldpm/v1/service.pb.h"

namespace ldpm {

std::string progress_bar(double fraction, int width);

// On standard error, over the `drawn_lines` of the frame before.
void draw_frame(const std::vector<std::string>& lines, std::size_t& drawn_lines);

// Shows a job on standard error: a live plot and a bar in a terminal, and a plain line now and then anywhere else.
class ProgressView {
 public:
  void show(const v1::JobEvent& event);

 private:
  void take(const v1::JobEvent& event);
  std::string status_text() const;
  void redraw(TerminalSize size);
  void log();

  std::string title_;
  std::string phase_;
  std::string wait_reason_;
  double fraction_ = 0;
  std::optional<double> seconds_left_;
  int displacement_column_ = -1;
  int load_column_ = -1;
  std::vector<CurvePoint> curve_;

  std::size_t drawn_lines_ = 0;
  std::string logged_stage_;
  std::chrono::steady_clock::time_point logged_at_;
};

}  // namespace ldpm
