#pragma once

#include "ui/model/workspace.h"

#include <QToolBar>

namespace chirpscope::ui {

class Commands;

/// Listening, the tools, removal, the preset and the levels, and then Find, Import and Export. What
/// acts on a spectrogram is left out in Results.
class ToolBar : public QToolBar {
    Q_OBJECT

public:
    /// Takes over `presets`.
    ToolBar(Workspace& workspace, const Commands& commands, QWidget* presets);

signals:
    /// The user has finished with one of its fields.
    void choiceMade();

private:
    QAction* addCaption(const QString& text);
    void addTools(const Commands& commands);
    /// A check box, so that a switch does not look like a tool or an action.
    void addSwitch(QAction& command);
    void addSlider(const QString& name, const QString& title, double Look::* level);
    void addButtons(const Commands& commands);

    Workspace& workspace_;
    QList<QAction*> forSpectrograms_;
};

} // namespace chirpscope::ui
