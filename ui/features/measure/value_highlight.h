#pragma once

#include "core/analysis/measurements.h"
#include "ui/frame/plot/layer.h"

namespace chirpscope::ui {

/// Marks on the spectrograms the value that the mouse points at on the card.
class ValueHighlight final : public QObject, public Layer {
public:
    ValueHighlight(Workspace& workspace, QObject* parent)
        : QObject(parent), workspace_(workspace) {}

    /// Null while nothing is marked.
    const Measurement* measurement() const { return measurement_; }
    /// Nothing is marked if either is null.
    void show(const Measurement* measurement, std::shared_ptr<const EnergyDistribution> energy);
    void paintOverlay(QPainter& painter, const Canvas& canvas) override;

private:
    Workspace& workspace_;
    const Measurement* measurement_ = nullptr;
    std::shared_ptr<const EnergyDistribution> energy_;
};

} // namespace chirpscope::ui
