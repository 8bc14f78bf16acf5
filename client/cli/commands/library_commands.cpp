#include <fmt/format.h>
#include <fmt/ranges.h>

#include "client/cli/commands/command_line.h"
#include "client/cli/connection/selection.h"
#include "client/cli/display/reports.h"
#include "common/text.h"
#include "spec/job_files/material_file.h"
#include "spec/toml_writer.h"

namespace ldpm {
namespace {

using Library = Client::Library;

v1::ConcreteRequest concrete_named(std::string_view name) {
  v1::ConcreteRequest request;
  request.set_name(decode_text(name, "the concrete's name"));
  return request;
}

// It is read here first, for the place of a fault.
void attach_material_file(fs::path file, v1::SaveConcreteRequest& request) {
  if (fs::is_directory(file)) file /= "material.toml";
  request.mutable_file()->set_name(printable(file.string()));
  request.mutable_file()->set_content(read_typed_file(file));
  const bool is_fitted = read_material_file(request.file().content(), file).provenance().has_matches();
  for (const char* name : {"fit.json", "fit.svg"}) {
    const fs::path beside = file.parent_path() / name;
    if (is_fitted && file.filename() == "material.toml" && fs::is_regular_file(beside))
      (*request.mutable_files())[name] = decode_text(read_typed_file(beside), beside);
  }
}

std::vector<v1::Item> items_named(Client& client, const std::string& typed) {
  constexpr std::string_view kConcrete = "material:";
  constexpr std::string_view kComparison = "comparison:";
  std::vector<v1::Item> items;
  const auto add = [&](v1::Item::Kind kind, std::uint64_t id) {
    items.emplace_back().set_kind(kind);
    items.back().set_id(id);
  };
  if (lower_case(typed).starts_with(kConcrete)) {
    add(v1::Item::CONCRETE, client.library(&Library::GetConcrete, concrete_named(typed.substr(kConcrete.size()))).id());
  } else if (lower_case(typed).starts_with(kComparison)) {
    const std::vector<NumberRange> ids = parse_ranges(typed.substr(kComparison.size()), "the comparison");
    if (ids.size() > 1 || ids[0].first != ids[0].last) throw UsageError("give one comparison, such as comparison:3");
    add(v1::Item::COMPARISON, ids[0].first);
  } else if (const Selector selector = parse_selector(typed); !selector.is_study()) {
    for (const std::uint64_t id : select_jobs(client, selector)) add(v1::Item::JOB, id);
  } else if (const std::optional<std::uint64_t> fit = select_fit(client, selector)) {
    add(v1::Item::FIT, *fit);
  } else {
    add(v1::Item::STUDY, select_study(client, selector, SharedName::kRefuse));
  }
  return items;
}

std::string selector_of(const v1::Item& item) {
  if (item.kind() == v1::Item::CONCRETE) return fmt::format("material:{}/{}", item.owner(), item.name());
  const std::map<int, const char*> prefixes = {
      {v1::Item::STUDY, "s"}, {v1::Item::FIT, "f"}, {v1::Item::COMPARISON, "comparison:"}};
  return fmt::format("{}{}", prefixes.contains(item.kind()) ? prefixes.at(item.kind()) : "", item.id());
}

ExitCode change_sharing(const Arguments& arguments, v1::SharingChange change) {
  Client client(required_settings(arguments.connection));
  for (const v1::Item& item : items_named(client, arguments.selector)) {
    *change.mutable_item() = item;
    const v1::Sharing sharing = client.library(&Library::ChangeSharing, change);
    std::vector<std::string> readers(sharing.readers().begin(), sharing.readers().end());
    if (sharing.everyone()) readers.emplace_back("everyone");
    if (readers.empty()) readers.emplace_back("nobody");
    arguments.json ? print_json(sharing)
                   : print_line(stdout, fmt::format("{} is shared with {}", selector_of(sharing.item()),
                                                    fmt::join(readers, ", ")));
  }
  return kExitSuccess;
}

}  // namespace

ExitCode material_save_command(const Arguments& arguments) {
  v1::SaveConcreteRequest request;
  request.set_name(decode_text(arguments.name, "the concrete's name"));
  const bool is_fit_id =
      !fs::exists(arguments.source) && can_name_study(arguments.source) && parse_selector(arguments.source).fit_id();
  is_fit_id ? request.set_fit_id(parse_selector(arguments.source).fit_id().value_or(0))
            : attach_material_file(arguments.source, request);
  const v1::Concrete saved = Client(required_settings(arguments.connection)).library(&Library::SaveConcrete, request);
  if (arguments.json) {
    print_json(saved);
    return kExitSuccess;
  }
  print_line(stdout, fmt::format("Saved version {} of {}", saved.version(), saved.name()));
  print_row("In a job", "preset = " + toml_string(saved.name()));
  return kExitSuccess;
}

ExitCode material_list_command(const Arguments& arguments) {
  constexpr std::string_view kRow = "{:<24}  {:>7}  {:<12}  {:<19}  {}";
  const v1::ConcreteList list = Client(required_settings(arguments.connection)).library(&Library::ListConcretes);
  if (arguments.json) {
    print_json_array(std::vector(list.concretes().begin(), list.concretes().end()));
    return kExitSuccess;
  }
  print_line(stdout, fmt::format(kRow, "NAME", "VERSION", "OWNER", "SAVED", "FIT"));
  for (const v1::Concrete& concrete : list.concretes()) {
    print_line(stdout, fmt::format(kRow, concrete.name(), concrete.version(), concrete.owner(),
                                   local_time(concrete.create_time()), concrete.keys().provenance().fit()));
  }
  return kExitSuccess;
}

ExitCode material_get_command(const Arguments& arguments) {
  const v1::Concrete concrete =
      Client(required_settings(arguments.connection)).library(&Library::GetConcrete, concrete_named(arguments.name));
  if (arguments.out.empty()) {
    arguments.json ? print_json(concrete) : print_raw(stdout, to_toml(concrete.keys(), ""));
    return kExitSuccess;
  }
  ResultFolder folder(arguments.out);
  for (const auto& file : concrete.files()) folder.append(file.first, file.second);
  if (concrete.has_fit()) folder.append("measurements.json", to_json(concrete.fit()) + "\n");
  folder.finish();
  print_row("Results", folder.root());
  return kExitSuccess;
}

ExitCode material_delete_command(const Arguments& arguments) {
  const v1::Concrete concrete =
      Client(required_settings(arguments.connection)).library(&Library::DeleteConcrete, concrete_named(arguments.name));
  print_line(stderr, fmt::format("The concrete {} is deleted, with all its versions", concrete.name()));
  return kExitSuccess;
}

ExitCode share_command(const Arguments& arguments) {
  v1::SharingChange change;
  for (const std::string& name : arguments.readers) change.add_add(printable(name));
  if (arguments.everyone) change.set_everyone(true);
  return change_sharing(arguments, change);
}

ExitCode unshare_command(const Arguments& arguments) {
  v1::SharingChange change;
  for (const std::string& name : arguments.readers) change.add_remove(printable(name));
  if (arguments.everyone) change.set_everyone(false);
  change.set_clear(arguments.readers.empty() && !arguments.everyone);
  return change_sharing(arguments, change);
}

ExitCode list_shared_command(const Arguments& arguments) {
  constexpr std::string_view kRow = "{:<24}  {:<12}  {}";
  const v1::ItemList list = Client(required_settings(arguments.connection)).library(&Library::ListShared);
  if (arguments.json) {
    print_json_array(std::vector(list.items().begin(), list.items().end()));
    return kExitSuccess;
  }
  print_line(stdout, fmt::format(kRow, "ID", "OWNER", "NAME"));
  for (const v1::Item& item : list.items())
    print_line(stdout, fmt::format(kRow, selector_of(item), item.owner(), item.name()));
  return kExitSuccess;
}

}  // namespace ldpm
