#pragma once

#include "core/document/project.h"

// Settling a disagreement with a colleague. Whichever side gives way, its opinion stays in the
// project, so whether a disagreement is settled can be read from the project alone.
namespace chirpscope {

/// The user's column that holds the opinions that gave way, such as "Ben: frog".
inline constexpr QStringView otherOpinionColumn = u"other_opinion";

/// What two people made of one sound. At least one has an event, and their labels differ.
struct Dispute {
    /// As it was when the two were compared.
    const Event* mine = nullptr;
    const Event* theirs = nullptr;
    QString myName{};
    QString theirName{};
};

enum class Side { Mine, Theirs };

/// The side whose opinion holds in the recording. Empty while the dispute is open.
std::optional<Side> settlementOf(const ProjectRecording& recording, const Dispute& dispute);

/// Lets one side's opinion hold, also in place of an earlier settlement. A pair keeps my box, so no
/// event is doubled. A lone event that gives way is kept among the rejected ones.
void settle(ProjectRecording& recording, const Dispute& dispute, Side side);

} // namespace chirpscope
