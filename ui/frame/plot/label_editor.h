#pragma once

#include "ui/model/workspace.h"

#include <QLineEdit>
#include <QPointer>

namespace chirpscope::ui {

/// Has `field` offer those of `texts` that hold what has been typed.
void offerCompletions(QLineEdit& field, QStringList texts);
/// The listed labels, then the others in use.
QStringList knownLabels(const Workspace& workspace);

/// A field over a box for typing the label of the selected events. Enter or a click elsewhere
/// keeps the text, and Escape does not. It deletes itself.
class LabelEditor : public QLineEdit {
    Q_OBJECT

public:
    /// Opens just above `anchor`, as far as that lies within `parent`.
    LabelEditor(Workspace& workspace, QWidget* parent, QPoint anchor);

protected:
    bool event(QEvent* event) override;

private:
    void finish(bool keep);

    Workspace& workspace_;
    QPointer<QWidget> hadKeys_;
    bool finished_ = false;
};

} // namespace chirpscope::ui
