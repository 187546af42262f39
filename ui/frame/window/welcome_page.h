#pragma once

#include <QWidget>

namespace chirpscope::ui {

class FileCommands;

/// What the window shows with no recording open.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    explicit WelcomePage(FileCommands& files);

protected:
    void paintEvent(QPaintEvent* event) override;
};

} // namespace chirpscope::ui
