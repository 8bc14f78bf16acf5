#pragma once

#include "core/standard_tests/test_builder.h"
#include "core/standard_tests/test_record.h"

// The crack by which a beam with bars fails in shear.
namespace ldpm {

// Each runs from a support to the nearest load: x in mm, with the lesser first.
using ShearSpans = std::array<std::pair<double, double>, 2>;

// It adds none to a beam without bars.
void add_web_gauge(TestBuilder& builder, const ShearSpans& spans);

// The greatest load until the crack opened, if it did.
std::optional<double> diagonal_crack_load(const Curve& curve);

// Those of peak_doubts, where the crack is the end of a slender beam that has nothing across it.
Notices shear_doubts(const TestRecord& record, const ShearSpans& spans);
bool has_failed_diagonally(const TestRecord& record, const ShearSpans& spans);

// What tests say of a datasheet's concrete in such a beam.
TestLikeness beam_likeness(const TestRecord& record, const ShearSpans& spans);
std::optional<Notice> shear_error(const TestRecord& record, const ShearSpans& spans);

}  // namespace ldpm
