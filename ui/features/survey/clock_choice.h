#pragma once

#include <QWidget>

class QComboBox;
class QLineEdit;

namespace chirpscope::ui {

/// Where start times are taken from. It holds for every recording, and is kept between runs.
class ClockChoice final : public QWidget {
public:
    ClockChoice();

    /// Puts the saved choice into force.
    static void restore();
    /// Puts this one into force and saves it. Returns whether it is new. Throws SettingError.
    bool apply() const;

private:
    QComboBox* source_;
    QLineEdit* pattern_;
};

} // namespace chirpscope::ui
