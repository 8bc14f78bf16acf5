#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/results/declared.h"

namespace ldpm {

// A kind of warning. tests/manual/results.py writes the manual's lists from these.
struct NoticeKind {
  std::string_view name;     // its code, which programs rely on, so it never changes
  bool is_checked;           // `ldpm check` shows it, since the job alone tells
  std::string_view meaning;  // when it is given, in Markdown
};

// clang-format off
inline constexpr NoticeKind kNotices[] = {
  {"torn-off", false, "A platen or support pulled on the surface, and a crack opened under nearly all of it. "
                      "The warning names the part."},
  {"no-peak", false, "The test has a strength, but the load never fell by 3% as the platen moved on, and did not "
                     "level off under a cell pressure or with yielded bars."},
  {"stopped-at-crack", false, "`load_fallen_to` ended the test of a beam or a slab with bars at its first cracks."},
  {"arch-action", false, "A slender beam with no stirrups or fibres gained 10% after its "
                         "[diagonal crack](members.md#diagonal-cracks) had opened, and that peak is not to be trusted."},
  {"no-splitting-strength", false, "The specimen of a splitting test is hollow, or notched in the plane of the split."},
  {"bonded-ends", false, "A specimen less than 1.5 widths high is crushed with `ends = \"fixed\"`, which can double "
                         "its strength. The platens of a lab have `\"bearing\"`."},
  {"split-before-peak", false, "The halves of a split cylinder came to carry 10% more than the load that split it."},
  {"wide-strips", false, "In splitting, tied strips are wider than 15% of the diameter, and the specimen lost a third "
                         "of its secant stiffness before the peak."},
  {"patchy-plate", false, "In splitting, a `plate` lies on strips that are narrower than 1.5 node spacings, which can "
                          "halve the strength."},
  {"broke-at-platen", false, "More than half of the travel of a tension test went into the flat layer at one end."},
  {"fibres-confine", false, "A compressive or biaxial strength is reported for a mix with fibres, in a material "
                            "without `cohesion_length`, where they [raise that strength too much](fibres.md)."},
  {"datasheet-error", false, "The concrete of a datasheet or a class [is known to miss](validation/datasheet.md) the "
                             "strength in this test. The text says by how much."},
  {"mirrored-crack", false, "The main crack of a specimen without bars runs along a plane of "
                            "[symmetry](members.md#symmetry), so it counts twice."},
  {"confined-anchor", false, "The ring around an anchor is narrower than its cone, which raises the strength."},
  {"gave-way", false, "Under load control, the specimen could not carry the load."},
  {"inertia", false, "Before the peak of a quasi-static run, inertia changed the load by 2%, or by 1% if the job sets "
                     "`solver.steps`. With bars or fibres, the limit is 1% in the mean."},
  {"pace-dependent", false, "The end of the curve depends on the pace of loading, from `pace_dependent_from_mm` on. A "
                            "specimen with bars or fibres gets this only with `solver.steps`."},
  {"energy-imbalance", false, "`energy_error` is above 1%."},
  {"sustained-stress", false, "Concrete was held for some time at over 60% of its compressive strength, or a "
   "plain specimen under a load that had begun to crack it. It [creeps more, and may fail in time](time.md#limits)."},
  {"still-moving", false, "A struck beam had not stopped its weight and sprung back by the end, or a projectile was still moving in its target."},
  {"snap-back", false, "In the Voronoi model, the load dropped suddenly, because the specimen snaps back."},
  {"overstress", false, "The tension in an elastic part passed the strength, so the part would have cracked."},
  {"snapshot-limit", false, "Fewer snapshots were saved than `[output]` asks for."},
  {"outside-validation", false, "The job of a [prediction](predictions.md) is like no validated test, or lies outside "
   "the ranges of those that it is like."},
  {"missing-runs", false, "Some runs of a prediction have not succeeded."},
  {"assumed-doubt", false, "The material of a prediction comes from neither a fit nor a datasheet, or from a fit that did "
   "not match its tests. Or some drawn materials were too brittle to run."},
  {"unlikely-value", true, "A modulus, strength, fracture energy, density or cement content has a value that no "
                           "concrete or rock has, such as 32 where 32 GPa was meant."},
  {"compliance-misfit", true, "The law of creep misses a measured compliance by over 5% in the root mean square."},
  {"finer-than-lattice", true, "A correlation length, or the thickness of layers, is less than the lattice resolves."},
  {"no-effect", true, "A quasi-static job with no `[ageing]` gives `duration` or `times`, or no action names a force or a pressure."},
  {"class-aggregate", true, "A class of release 0.2, such as `C30/37-v1`, is used with a least or greatest aggregate "
                            "size that is more than 10% from the class's own 8 and 16 mm."},
  {"datasheet-overridden", true, "A key of `[material]` changes a strength or the toughness that a datasheet or a class "
                                 "gives, which then does not hold."},
  {"datasheet-range", true, "A datasheet or its mix lies outside what the [table](datasheet.md#how-it-is-made) covers, "
                            "so the concrete may miss its figures."},
  {"fibre-bond", true, "Steel fibres of at most 32 mm take their bond from their `ends`, which "
                       "[makes them too strong](validation/datasheet.md#steel-fibres-with-no-fit)."},
  {"known-error", true, "A class of release 0.2 is used in a biaxial or triaxial test, where it is too strong."},
  {"material-file-aggregate", true, "A material file is used with another `mix.min_size` than it was fitted with."},
  {"mesh-feature-unused", true, "An imported mesh or facet file holds something that the job does not use."},
  {"elastic-mesh-doubt", true, "The material in the file of an elastic mesh is doubtful, or part of it is not read."},
  {"garbled-name", true, "The name of the job seems to have been saved in the wrong encoding."},
  {"sieve-doubt", true, "A sieve sheet was read, but it may mean something else, or it may lack a row."},
  {"bars-overlap", true, "Two bars run through each other. Both count in full, so the result may be too strong."},
  {"bar-on-face", true, "A bar lies on a face of the specimen, but is bonded all round as if it had cover."},
  {"bar-in-hole", true, "A bar that a `layout` has placed runs through a hole or a notch."},
  {"anchor-in-air", true, "The anchored end of a bar lies outside the concrete, so the anchor holds nothing."},
  {"will-fail", true, "The run will probably fail once the specimen is meshed. Only a check gives this warning."},
};
// clang-format on

constexpr const auto& table_of(const NoticeKind*) { return kNotices; }
using NoticeCode = Declared<NoticeKind>;

// A warning. Programs go by its code, and people by its text, which may be reworded at any time.
struct Notice {
  NoticeCode code;
  std::string key;  // of the job, that causes it or would mend it; empty if there is none
  std::string text;
};

using Notices = std::vector<Notice>;

inline void append(Notices& notices, const Notices& more) { notices.insert(notices.end(), more.begin(), more.end()); }

}  // namespace ldpm
