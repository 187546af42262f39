#pragma once

#include "ui/model/workspace.h"

#include <QComboBox>

class QMenu;

namespace chirpscope::ui {

/// Chooses among Auto, the named presets and the user's own, which it also saves and deletes.
class PresetBox : public QComboBox {
    Q_OBJECT

public:
    explicit PresetBox(Workspace& workspace);

    /// Reads the user's presets. Call it once notices have somewhere to go.
    void load();
    /// Replaces the contents of `menu` with the presets and the commands on them.
    void fill(QMenu& menu);
    /// Keeps the present window, band and spectrogram settings under `name`.
    void saveAs(const QString& name);

private:
    std::vector<Preset> all() const;
    void askAndSave();
    /// Reads, changes and writes the user's file, so that other windows' presets survive.
    bool edit(const std::function<void(std::vector<Preset>&)>& change);
    void rebuild();

    Workspace& workspace_;
    std::vector<Preset> builtIn_ = builtInPresets();
    std::vector<Preset> own_;
};

} // namespace chirpscope::ui
