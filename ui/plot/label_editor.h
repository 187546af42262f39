#pragma once

#include "ui/model/event_list.h"

#include <QLineEdit>

namespace chirpscope::ui {

/// A field over a box for typing the label of the selected events. Enter or a click elsewhere
/// keeps the text, and Escape does not. It deletes itself.
class LabelEditor : public QLineEdit {
    Q_OBJECT

public:
    /// Opens just above `anchor`, as far as that lies within `parent`.
    LabelEditor(EventList& events, QWidget* parent, QPoint anchor);

protected:
    bool event(QEvent* event) override;

private:
    void finish(bool keep);

    EventList& events_;
    bool finished_ = false;
};

} // namespace chirpscope::ui
