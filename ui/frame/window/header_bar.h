#pragma once

#include <QWidget>

class QBoxLayout;
class QMenuBar;

namespace chirpscope::ui {

class Commands;
class MainWindow;

/// The top row of the window: the menus, what is shown, the search and the choice of place. Where
/// the system shows the menus elsewhere, the rest stays here.
class HeaderBar : public QWidget {
    Q_OBJECT

public:
    HeaderBar(MainWindow& window, Commands& commands);

    QMenuBar& menus() const { return *menus_; }
    /// Takes over a control that chooses the recording.
    void setRecordingChooser(QWidget* chooser);

private:
    QMenuBar* menus_;
    QBoxLayout* row_;
};

} // namespace chirpscope::ui
