#include "spec/overlay.h"

#include <algorithm>

#include "common/text.h"

namespace ldpm {
namespace {

using Names = std::initializer_list<const char*>;

// If `upper` has any of `given`, `lower` loses all of `replaced`.
void displace(pb::Message& lower, const pb::Message& upper, Names given, Names replaced) {
  const auto field = [&](const char* name) { return lower.GetDescriptor()->FindFieldByName(name); };
  if (std::ranges::all_of(given, [&](const char* name) { return entries_of(upper, *field(name)).empty(); })) return;
  for (const char* name : replaced) lower.GetReflection()->ClearField(&lower, field(name));
}

void overlay(v1::Mix& lower, const v1::Mix& upper) {
  const Names sieves = {"sieve_sizes",       "sieve_passing", "sieve_file",
                        "sieve_size_column", "sieve_column",  "sieve_amounts"};
  displace(lower, upper, {"sieve_sizes", "sieve_file", "sizes", "fuller_exponent"}, sieves);
  displace(lower, upper, {"sieve_passing"}, {"sieve_passing", "sieve_file"});
  displace(lower, upper, {"sieve_sizes", "sieve_file", "sizes"}, {"min_size", "max_size", "fuller_exponent"});
  displace(lower, upper, {"sieve_sizes", "sieve_file", "sizes", "min_size", "max_size"}, {"sizes", "mass_fractions"});
  displace(lower, upper, {"mass_fractions", "fuller_exponent"}, {"mass_fractions"});
  displace(lower, upper, {"cement", "water_cement_ratio"}, {"aggregate_fraction"});
  lower.MergeFrom(upper);
}

struct Place {
  pb::Message* table = nullptr;
  const pb::FieldDescriptor* field = nullptr;
};

Place find_number(pb::Message& table, const std::string& key) {
  const std::size_t dot = key.find('.');
  const std::string part = key.substr(0, dot);
  const std::size_t bracket = part.find('[');
  const pb::FieldDescriptor* field = table.GetDescriptor()->FindFieldByName(part.substr(0, bracket));
  if (field == nullptr || field->is_repeated() != (bracket != std::string::npos)) return {};
  if (dot == std::string::npos) {
    const bool is_number = field->cpp_type() == pb::FieldDescriptor::CPPTYPE_DOUBLE && !field->is_repeated();
    return is_number ? Place{&table, field} : Place{};
  }
  if (field->message_type() == nullptr) return {};
  const pb::Reflection& reflection = *table.GetReflection();
  if (!field->is_repeated()) return find_number(*reflection.MutableMessage(&table, field), key.substr(dot + 1));
  const double index = parse_number(part.substr(bracket + 1, part.size() - bracket - 2)).value_or(-1);
  if (index < 0 || index >= reflection.FieldSize(table, field)) return {};
  return find_number(*reflection.MutableRepeatedMessage(&table, field, static_cast<int>(index)), key.substr(dot + 1));
}

}  // namespace

void overlay(v1::Material& lower, const v1::Material& upper) {
  for (const Names pair :
       {Names{"normal_modulus", "young_modulus"}, Names{"alpha", "poisson_ratio"},
        Names{"characteristic_length", "fracture_energy"}, Names{"compressive_yield_stress", "crushing_ratio"}}) {
    displace(lower, upper, pair, pair);
  }
  lower.MergeFrom(upper);
}

v1::JobSpec concrete_of(const v1::JobSpec& job) {
  v1::JobSpec concrete;
  overlay_concrete(concrete, job);
  return concrete;
}

void overlay_concrete(v1::JobSpec& lower, const v1::JobSpec& upper) {
  if (upper.has_mix()) overlay(*lower.mutable_mix(), upper.mix());
  if (upper.has_material()) overlay(*lower.mutable_material(), upper.material());
  if (upper.has_voronoi()) lower.mutable_voronoi()->MergeFrom(upper.voronoi());
  if (!upper.fibres().empty()) *lower.mutable_fibres() = upper.fibres();
}

const pb::FieldDescriptor* number_field(const v1::JobSpec& job, const std::string& key) {
  v1::JobSpec copy = job;
  return find_number(copy, key).field;
}

std::optional<double> number_at(const v1::JobSpec& job, const std::string& key) {
  v1::JobSpec copy = job;
  const Place place = find_number(copy, key);
  if (place.field == nullptr || entries_of(*place.table, *place.field).empty()) return std::nullopt;
  return entries_of(*place.table, *place.field)[0].number();
}

void set_number(v1::JobSpec& job, const std::string& key, double value) {
  const Place place = find_number(job, key);
  if (place.field == nullptr) return;
  auto* material = dynamic_cast<v1::Material*>(place.table);
  v1::Material alone;
  place.table->GetReflection()->SetDouble(material != nullptr ? &alone : place.table, place.field, value);
  if (material != nullptr) overlay(*material, alone);
}

}  // namespace ldpm
