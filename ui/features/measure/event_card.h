#pragma once

#include "core/reports/measure_options.h"
#include "ui/features/measure/energy_plots.h"
#include "ui/features/measure/value_highlight.h"
#include "ui/frame/panels/card_face.h"
#include "ui/model/workspace.h"

class QLabel;
class QPushButton;
class QToolButton;

namespace chirpscope::ui {

class Commands;
class EventValueLists;
class FocusPane;
class RemovalOffer;

/// The card's face for an event: the values that suit the animal, the three plots, and all values
/// and their settings one click further. It follows a box while that is dragged.
class EventCard : public CardFace {
    Q_OBJECT

public:
    /// `firstView` can be made to show the spectrogram that is measured. The card takes over
    /// `rows`, which stand under its buttons.
    EventCard(Workspace& workspace, const Commands& commands, ValueHighlight& highlight,
              FocusPane& firstView, const QList<QWidget*>& rows);

    EventValueLists& values() const { return *values_; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Measured {
        std::shared_ptr<const EnergyDistribution> energy = std::make_shared<EnergyDistribution>();
        EnergyCurves curves;
    };

    void makeSettings(FocusPane& firstView);
    void measure();
    /// Offers the settings that suit the events, while there are any.
    void offerSettings();
    void display(const Measured& measured);
    /// What is too slow to follow a drag: the fragility, the optional values, and whether noise or
    /// echoes move the values.
    void measureTheRest();
    void measureOptionalValues();
    /// Marks the value of that key on the spectrograms, if it has a place there.
    void pointAt(const QString& key);

    Workspace& workspace_;
    ValueHighlight& highlight_;

    QToolButton* settingsButton_ = nullptr;
    QToolButton* allButton_ = nullptr;
    QLabel* warning_;
    QPushButton* suit_;
    EnergyPlots* plots_;
    EventValueLists* values_;
    RemovalOffer* offer_;
    /// What is shown, or being measured.
    std::optional<std::pair<Event, MeasureOptions>> subject_;
    std::weak_ptr<ProjectAudio> subjectSound_;
    /// Whether the rest of its values have been asked for.
    bool askedForRest_ = false;
    /// The times of the elements that its optional values are of.
    std::vector<Interval> elements_;

    std::shared_ptr<const EnergyDistribution> energy_;
    Job job_;
    Job restJob_;
    Job optionalJob_;
    Job interferenceJob_;
};

} // namespace chirpscope::ui
