#pragma once

#include "ui/model/workspace.h"

#include <QStatusBar>
#include <QTimer>

class QLabel;
class QProgressBar;

namespace chirpscope::ui {

class ElidedLabel;

/// What a click or a drag would do, the time, frequency and level under the cursor, the running job
/// with a way to cancel it, and the last large edit with a way to undo it.
class StatusBar : public QStatusBar {
    Q_OBJECT

public:
    explicit StatusBar(Workspace& workspace);

    /// The hint for when the mouse is on no plot.
    void setRestingHint(const QString& text);

private:
    void showHint();
    void showReadout();
    void showActivity();

    Workspace& workspace_;
    ElidedLabel* hint_;
    QString restingHint_;
    QLabel* readout_;
    QWidget* activity_;
    QLabel* activityTitle_;
    QProgressBar* progress_;
    QTimer poll_;
};

} // namespace chirpscope::ui
