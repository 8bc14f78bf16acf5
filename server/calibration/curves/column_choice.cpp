#include "server/calibration/curves/column_choice.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "common/text.h"
#include "server/calibration/curves/candidates.h"

namespace ldpm {
namespace {

constexpr std::size_t kMostChoices = 12;
// Columns that differ by less than this share of their greatest value are one reading in two units.
constexpr double kRounding = 0.01;
// A gauge that moves less than this share of the median of its fellows is not on the specimen.
constexpr double kIdleShare = 0.2;

bool says_specimen(const Heading& heading) {
  return heading.says({"specimen", "spec",       "sample", "beam",    "cube",    "cylinder", "prism",  "core",
                       "disc",     "slab",       "test",   "probe",   "*körper", "balken",   "würfel", "zylinder",
                       "prisma",   "*prouvette", "poutre", "provino", "trave",   "probeta",  "viga"});
}

// Without the number or the letter that tells it from its fellows.
std::string stem_of(const Heading& heading) {
  std::string text = lower_case(heading.text());
  std::ranges::replace_if(
      text, [](char c) { return (c & 0x80) == 0 && (c < 'a' || c > 'z'); }, ' ');
  std::istringstream words(text);
  std::string stem;
  for (std::string word; words >> word;) stem += word.size() > 1 ? word : "";
  return stem;
}

class Chooser {
 public:
  Chooser(const Readings& readings, const std::string& file, const CurveRequest& request)
      : readings_(readings),
        file_(file),
        request_(request),
        x_(request.axis(request.x.gauge)),
        y_(request.axis(request.y.gauge)) {}

  std::vector<CurveColumns> choose() {
    const bool is_pair = readings_.is_unnamed_pair();
    for (const std::string& name : request_.x.columns) xs_.push_back(readings_.named(name, file_));
    if (!request_.y.columns.empty()) ys_ = named_ys(request_.y.columns[0]);
    const Columns loads = free(candidates_for(y_, readings_, request_));
    const Columns band = band_among(loads);
    const auto is_no_edge = [&](std::size_t i) { return std::ranges::count(band, i) == 0; };
    if (ys_.empty()) ys_ = is_pair ? Columns{xs_ == Columns{1} ? 0U : 1U} : best(y_, those(loads, is_no_edge));
    const bool is_middle = ys_.empty() && !band.empty();
    if (is_middle) ys_ = band;
    if (ys_.empty()) refuse(request_.y, y_, {});
    if (xs_.empty()) xs_ = free(is_pair ? readings_.all() : best(x_, free(candidates_for(x_, readings_, request_))));

    if (are_pairs()) {
      std::vector<CurveColumns> curves;
      for (std::size_t i = 0; i < ys_.size(); ++i) curves.push_back({{xs_[i]}, {ys_[i]}});
      return curves;
    }
    if (request_.y.columns.empty() && !is_middle && !are_specimens()) ys_ = {only(request_.y, y_, ys_)};
    if (request_.x.columns.empty()) xs_ = {only(request_.x, x_, xs_)};
    if (std::ranges::find_first_of(xs_, ys_) != xs_.end() || x_.column == y_.column)
      throw InputError::in_file(file_, 0, "would give x and y alike; check x, y, x_column and y_column");
    if (is_middle) return {{xs_, ys_, band}};
    std::vector<CurveColumns> curves;
    for (const std::size_t y : ys_) curves.push_back({xs_, {y}, ys_.size() == 1 && is_no_edge(y) ? band : Columns()});
    return curves;
  }

 private:
  const Channel& channel(std::size_t i) const { return readings_.columns[i].channel; }

  // Those that neither axis has taken.
  Columns free(const Columns& columns) const {
    return those(columns, [&](std::size_t i) { return std::ranges::count(xs_, i) + std::ranges::count(ys_, i) == 0; });
  }

  // One name, or several with commas between.
  Columns named_ys(const std::string& names) const {
    Columns columns;
    std::istringstream parts(names);
    for (std::string part; !column_named(readings_.headings, names) && std::getline(parts, part, ',');)
      columns.push_back(readings_.named(trimmed(part), file_));
    return columns.empty() ? Columns{readings_.named(names, file_)} : columns;
  }

  Columns band_among(const Columns& columns) const {
    const Columns lower = those(columns, [&](std::size_t i) { return channel(i).edge == Edge::kLower; });
    const Columns upper = those(columns, [&](std::size_t i) { return channel(i).edge == Edge::kUpper; });
    return lower.size() == 1 && upper.size() == 1 ? Columns{lower[0], upper[0]} : Columns();
  }

  // A heading's words rank it only for what they name, and they name no gauge of the user's.
  Columns best(const Axis& axis, const Columns& candidates) const {
    const auto is_named = [&](std::size_t i) { return axis.is_main() && channel(i).measurand == axis.measurand; };
    return std::ranges::all_of(candidates, is_named) ? readings_.likeliest(candidates) : candidates;
  }

  bool is_travel_for_gauge(const Axis& axis, std::size_t i) const {
    return axis.gauge != "displacement" && channel(i).measurand == measurand_of("displacement_mm") &&
           says_travel(readings_.headings[i]) && !bears_name(readings_.headings[i], axis);
  }

  bool are_alike(const Columns& columns) const {
    const std::string stem = stem_of(readings_.headings[columns[0]]);
    return std::ranges::all_of(columns, [&](std::size_t i) { return stem_of(readings_.headings[i]) == stem; });
  }

  // As "Beam 1", "Beam 2" and "Beam 3" are.
  bool are_specimens() const { return are_alike(ys_) && says_specimen(readings_.headings[ys_[0]]); }

  // Whether each y has an x of its own beside it.
  bool are_pairs() const {
    if (ys_.size() < 2 || xs_.size() != ys_.size()) return false;
    for (std::size_t i = 0; i < ys_.size(); ++i) {
      if (xs_[i] == ys_[i] || (request_.x.columns.empty() && is_travel_for_gauge(x_, xs_[i]))) return false;
      if (i > 0 && std::max(xs_[i - 1], ys_[i - 1]) >= std::min(xs_[i], ys_[i])) return false;
    }
    return !request_.y.columns.empty() || (are_alike(xs_) && are_alike(ys_)) || !band_among(ys_).empty();
  }

  bool agree(const Axis& axis, std::size_t first, std::size_t second) const {
    const ReadColumn& a = readings_.columns[first];
    const ReadColumn& b = readings_.columns[second];
    const double ratio = axis.measurand != nullptr ? b.factor(*axis.measurand) / a.factor(*axis.measurand) : 1;
    return std::ranges::equal(a.values, b.values, [&](double u, double v) {
      return (std::isnan(u) && std::isnan(v)) || std::abs(std::abs(u) - ratio * std::abs(v)) <= kRounding * a.greatest;
    });
  }

  std::size_t only(const AxisKeys& keys, const Axis& axis, const Columns& rivals) const {
    const auto is_first = [&](std::size_t i) {
      return (i == rivals[0] || agree(axis, rivals[0], i)) && !is_travel_for_gauge(axis, i);
    };
    if (rivals.empty() || !std::ranges::all_of(rivals, is_first)) refuse(keys, axis, rivals);
    return rivals[0];
  }

  // Its heading where that will do, since another file of the test may have its columns in another order.
  std::string name_of(std::size_t i) const {
    constexpr std::size_t kLongestName = 40;
    const std::string& text = readings_.headings[i].text();
    const auto is_plain = [](unsigned char c) { return c >= ' ' && c != '"' && c != '\\' && c != '\x7F'; };
    const bool will_do = !text.empty() && text.size() <= kLongestName && std::ranges::all_of(text, is_plain) &&
                         column_named(readings_.headings, text) == i;
    return toml_text(will_do ? text : std::to_string(i + 1));
  }

  Columns gauges_among(const Columns& rivals) const {
    Columns gauges = those(rivals, [&](std::size_t i) { return !is_travel_for_gauge(x_, i); });
    if (gauges.empty()) return gauges;
    std::vector<double> spans;
    for (const std::size_t i : gauges) spans.push_back(readings_.columns[i].span);
    std::ranges::sort(spans);
    const double least = kIdleShare * spans[spans.size() / 2];
    return those(gauges, [&](std::size_t i) { return readings_.columns[i].span >= least; });
  }

  // What several rivals may be together.
  void offer_all(const AxisKeys& keys, const Columns& rivals, std::vector<Choice>& choices) const {
    const bool is_x = &keys == &request_.x;
    const Columns columns = is_x ? gauges_among(rivals) : rivals;
    if (columns.size() < 2 || columns.size() > kMostChoices) return;
    std::vector<std::string> names;
    Columns numbers;
    for (const std::size_t i : columns) {
      names.push_back(name_of(i));
      numbers.push_back(i + 1);
    }
    const std::string list = fmt::format("{}", fmt::join(numbers, ", "));
    choices.push_back(
        {is_x ? "the mean of columns " + list : "a specimen in each of columns " + list,
         {{request_.key_of(keys, "_column"), is_x ? fmt::format("[{}]", fmt::join(names, ", ")) : toml_text(list)}}});
  }

  [[noreturn]] void refuse(const AxisKeys& keys, const Axis& axis, const Columns& rivals) const {
    const bool is_x = &keys == &request_.x;
    const auto may_be = [&](std::size_t i) {
      const ReadColumn& column = readings_.columns[i];
      return std::ranges::count(is_x ? ys_ : xs_, i) == 0 && column.span > 0 && column.channel.objection.empty() &&
             (axis.measurand == nullptr || !keys.unit.empty() || column.factor(*axis.measurand) != 0);
    };
    Columns offered = rivals.size() < 2 ? those(readings_.all(), may_be) : rivals;
    offered.resize(std::min(offered.size(), kMostChoices));
    std::vector<Choice> choices;
    for (const std::size_t i : offered)
      choices.push_back(
          {readings_.label(i), {{request_.key_of(keys, "_column"), is_x ? "[" + name_of(i) + "]" : name_of(i)}}});
    offer_all(keys, rivals, choices);
    const std::string labels = column_labels(readings_.headings, rivals.empty() ? readings_.all() : rivals);
    std::string why =
        fmt::format("has no heading for {0}; name its column with {1}_column, or give another {1}. It has {2}",
                    axis.gauge, keys.letter, labels);
    if (rivals.size() == 1) {
      why = fmt::format(
          "has no heading for {0}, and {1} may be the machine's travel; give {2} = \"displacement\" if it "
          "is, or name it with {2}_column if it is that gauge",
          axis.gauge, labels, keys.letter);
      choices.push_back({"it is the travel, and no gauge", {{request_.key_of(keys), toml_text("displacement")}}});
    } else if (!rivals.empty()) {
      why =
          fmt::format("several columns could hold {}: {}; choose with {}_column, which may list several {}", axis.gauge,
                      labels, keys.letter, is_x ? "for their mean" : "specimens, with commas between them");
    }
    throw AmbiguousInput(InputError::in_file(file_, 0, why), std::move(choices));
  }

  const Readings& readings_;
  const std::string& file_;
  const CurveRequest& request_;
  Axis x_;
  Axis y_;
  Columns xs_;
  Columns ys_;
};

}  // namespace

std::vector<CurveColumns> choose_columns(const Readings& readings, const std::string& file,
                                         const CurveRequest& request) {
  return Chooser(readings, file, request).choose();
}

}  // namespace ldpm
