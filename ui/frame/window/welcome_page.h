#pragma once

#include <QWidget>

class QVBoxLayout;

namespace chirpscope::ui {

class FileCommands;

/// What the window shows with no recording open.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    explicit WelcomePage(FileCommands& files);

protected:
    void paintEvent(QPaintEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    FileCommands& files_;
    QVBoxLayout* recent_;
};

} // namespace chirpscope::ui
