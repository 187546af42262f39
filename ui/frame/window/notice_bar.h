#pragma once

#include "ui/model/workspace.h"

#include <QTimer>
#include <QWidget>

class QLabel;
class QPushButton;

namespace chirpscope::ui {

/// Shows notices one at a time, the newest first, until they are dismissed. It lies over the bottom
/// of its parent, so that nothing moves for it.
class NoticeBar : public QWidget {
    Q_OBJECT

public:
    explicit NoticeBar(QWidget* parent);

    void add(const Notice& notice);
    /// Takes away the notices that are about the project.
    void leaveProject();
    /// Takes away all the others.
    void leaveRecording();
    void withdrawAbout(const QString& file);
    /// Empty when nothing is shown.
    QString text() const { return notices_.empty() ? QString() : notices_.back().text; }

protected:
    void paintEvent(QPaintEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void place();
    void dismiss();
    void showNewest();
    void showDetails();

    std::vector<Notice> notices_;
    /// Runs while news is shown.
    QTimer read_;
    QLabel* label_;
    QLabel* more_;
    QPushButton* action_;
    QPushButton* details_;
};

} // namespace chirpscope::ui
