#pragma once

#include "ui/model/workspace.h"

#include <QToolBar>

namespace chirpscope::ui {

class Commands;

/// The commonest commands, the channel, the preset, brightness and contrast.
class ToolBar : public QToolBar {
    Q_OBJECT

public:
    /// Takes over `presets`.
    ToolBar(Workspace& workspace, const Commands& commands, QWidget* presets);

private:
    void addChannelBox();
    void addSlider(const QString& name, const QString& title, double Look::* level);

    Workspace& workspace_;
};

} // namespace chirpscope::ui
