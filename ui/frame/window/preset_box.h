#pragma once

#include "ui/model/workspace.h"

#include <QComboBox>

namespace chirpscope::ui {

/// Chooses among Auto, the named presets and the user's own, which it also saves and deletes.
class PresetBox : public QComboBox {
    Q_OBJECT

public:
    explicit PresetBox(Workspace& workspace);

    /// Reads the user's presets. Call it once notices have somewhere to go.
    void load();
    /// Keeps the present picture, measuring window and pinned values under `name`.
    void saveAs(const QString& name);
    void askAndSave();

private:
    std::vector<Preset> all() const;
    void choose(int index);
    /// Reads, changes and writes the user's file, so that other windows' presets survive.
    bool edit(const std::function<void(std::vector<Preset>&)>& change);
    void rebuild();

    Workspace& workspace_;
    std::vector<Preset> builtIn_ = builtInPresets();
    std::vector<Preset> own_;
};

} // namespace chirpscope::ui
