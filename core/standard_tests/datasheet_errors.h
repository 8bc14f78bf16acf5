#pragma once

#include "core/standard_tests/test_record.h"

// Where the concrete of a datasheet is known to miss real ones by more than its target. Each needs
// `material.datasheet`.
namespace ldpm {

std::optional<Notice> cube_error(const TestRecord& record);
std::optional<Notice> biaxial_error(const TestRecord& record);
std::optional<Notice> splitting_error(const TestRecord& record);
// Of a beam with no notch.
std::optional<Notice> rupture_error(const TestRecord& record);
std::optional<Notice> cone_error(double embedment);
// Of a beam with bars and fibres, but no stirrups.
std::optional<Notice> fibre_shear_error();

}  // namespace ldpm
