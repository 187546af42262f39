#pragma once

#include "core/analysis/energy_settings.h"
#include "ui/features/summary/listed_page.h"

class QCheckBox;

namespace chirpscope::ui {

class OverlayChart;

/// The tracks of the listed events laid over each other, label by label. An event that has no track
/// of its own is traced for this, as it is for its values.
class OverlayPage final : public ListedPage {
    Q_OBJECT

public:
    OverlayPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed);

signals:
    void eventChosen(const chirpscope::PlacedEvent& event);

private:
    /// The path of a recording, a channel, and the edges of a box.
    using Box =
        std::tuple<QString, int, double, double, std::optional<double>, std::optional<double>>;

    void refresh() override;
    Box boxOf(const PlacedEvent& placed) const;
    void display(std::vector<PlacedEvent> events, const QString& subject);

    QCheckBox* equalAxes_;
    QCheckBox* italicNames_;
    /// What tracing has given for events without a track, under `settings_`.
    std::map<Box, EventTrack> traced_;
    EnergySettings settings_;
    /// What the running job traces.
    std::vector<Box> pending_;
    std::shared_ptr<const OverlayChart> chart_;
};

} // namespace chirpscope::ui
