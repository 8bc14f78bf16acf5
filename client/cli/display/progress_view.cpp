#include "client/cli/display/progress_view.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/cli/display/reports.h"
#include "client/cli/display/wording.h"
#include "common/results/columns.h"

namespace ldpm {
namespace {

constexpr int kMaxColumns = 100;
constexpr int kMaxPlotRows = 16;
constexpr int kStatusColumns = 40;
constexpr auto kLongestSilence = std::chrono::seconds(30);

// Breaks at a space. A word longer than the line stays whole.
std::size_t end_of_line(const std::string& text, std::size_t start, std::size_t columns) {
  if (text.size() - start <= columns) return text.size();
  const std::size_t space = text.rfind(' ', start + columns);
  return space != std::string::npos && space > start ? space : std::min(text.size(), text.find(' ', start + columns));
}

}  // namespace

std::string progress_bar(double fraction, int width) {
  const int done = static_cast<int>(fraction * width);
  std::string text;
  for (int i = 0; i < width; ++i) text += i < done ? "█" : "░";
  return text;
}

void draw_frame(const std::vector<std::string>& lines, std::size_t& drawn_lines) {
  // Wrapping is off within a frame, so that the count of lines to go back up always holds.
  std::string frame = drawn_lines > 0 ? fmt::format("\r\x1B[{}A", drawn_lines) : "";
  frame += "\x1B[?7l";
  for (const std::string& line : lines) frame += "\x1B[2K" + line + "\n";
  print_raw(stderr, frame + "\x1B[J\x1B[?7h");
  drawn_lines = lines.size();
}

void ProgressView::show(const v1::JobEvent& event) {
  take(event);
  const std::optional<TerminalSize> size = terminal_size();
  size ? redraw(*size) : log();
}

void ProgressView::take(const v1::JobEvent& event) {
  for (int i = 0; i < event.columns_size(); ++i) {
    if (event.columns(i) == Column("displacement_mm")->name) displacement_column_ = i;
    if (event.columns(i) == Column("load_N")->name) load_column_ = i;
  }
  const auto [first, last] = std::minmax(displacement_column_, load_column_);
  for (const v1::CurveRow& row : event.rows()) {
    if (first >= 0 && last < row.values_size())
      curve_.push_back({row.values(displacement_column_), row.values(load_column_)});
  }
  if (!event.has_job()) return;
  const v1::Job& job = event.job();
  const v1::Progress& progress = job.progress();
  const bool running = job.state() == v1::Job::RUNNING;
  title_ = job_title(job);
  phase_ = running && !progress.phase().empty() ? printable(progress.phase()) : state_word(job);
  wait_reason_ = printable(job.wait_reason());
  if (!wait_reason_.empty()) phase_ = "waiting";
  fraction_ = job.state() == v1::Job::SUCCEEDED ? 1 : progress.fraction() > 0 ? std::min(progress.fraction(), 1.0) : 0;
  seconds_left_ = running && progress.has_seconds_left() ? std::optional(progress.seconds_left()) : std::nullopt;
}

std::string ProgressView::status_text() const {
  return fmt::format("{:3}% {}{}", static_cast<int>(100 * fraction_), phase_,
                     seconds_left_ ? ", " + duration_text(*seconds_left_) + " left" : "");
}

void ProgressView::redraw(TerminalSize size) {
  const int columns = std::min(size.columns - 1, kMaxColumns);
  std::vector<std::string> lines;
  if (!curve_.empty() && wait_reason_.empty())
    lines = plot_curve(curve_, columns, std::min(size.rows - 4, kMaxPlotRows));
  lines.insert(lines.begin(), "\x1B[1m" + printable(title_) + "\x1B[0m");
  lines.push_back(progress_bar(fraction_, columns - kStatusColumns) + " " + status_text());
  for (std::size_t start = 0; start < wait_reason_.size();) {
    const std::size_t end = end_of_line(wait_reason_, start, std::max(columns, 1));
    lines.push_back(wait_reason_.substr(start, end - start));
    start = end + 1;
  }

  draw_frame(lines, drawn_lines_);
}

void ProgressView::log() {
  const std::string stage = phase_ + wait_reason_ + std::to_string(static_cast<int>(10 * fraction_));
  const auto now = std::chrono::steady_clock::now();
  if (stage == logged_stage_ && now - logged_at_ < kLongestSilence) return;
  if (logged_stage_.empty()) print_line(stderr, title_);
  std::string line = status_text();
  if (!curve_.empty())
    line += fmt::format(", {} at {:.4g} mm", force_text(curve_.back().load), curve_.back().displacement);
  if (!wait_reason_.empty()) line += ": " + wait_reason_;
  print_line(stderr, line);
  logged_stage_ = stage;
  logged_at_ = now;
}

}  // namespace ldpm
