#pragma once

#include "ui/model/workspace.h"

#include <QComboBox>

namespace chirpscope::ui {

/// Seconds from "2.5", "250 ms", "2 min", "1 h", "1:30" or "1:00:00". Empty for anything else.
std::optional<double> typedDuration(const QString& text);

/// How much time the main spectrogram shows. The user can choose a length or type one.
class PageLengthBox : public QComboBox {
    Q_OBJECT

public:
    explicit PageLengthBox(Workspace& workspace);

signals:
    /// The keys can go back to the spectrogram.
    void entered();

private:
    void enter(const QString& text);
    void showLength();

    Workspace& workspace_;
};

} // namespace chirpscope::ui
