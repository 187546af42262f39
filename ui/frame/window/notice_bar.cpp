#include "ui/frame/window/notice_bar.h"

#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QEvent>
#include <QPainter>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QToolButton>

namespace chirpscope::ui {

NoticeBar::NoticeBar(QWidget* parent)
    : QWidget(parent), label_(new QLabel), more_(faintLabel()), action_(new QPushButton),
      details_(new QPushButton(tr("Details"))) {
    label_->setTextFormat(Qt::PlainText);
    label_->setWordWrap(true);
    label_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label_->setMinimumWidth(1);
    QToolButton* close = iconButton("close", tr("Dismiss"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(14, 6, 6, 6);
    row->addWidget(label_, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{more_, action_, details_, close}) {
        row->addWidget(widget);
    }
    parent->installEventFilter(this);
    constexpr int readingMs = 12'000;
    read_.setSingleShot(true);
    read_.setInterval(readingMs);
    connect(&read_, &QTimer::timeout, this, &NoticeBar::dismiss);
    action_->setFocusPolicy(Qt::TabFocus);
    connect(close, &QToolButton::clicked, this, &NoticeBar::dismiss);
    action_->setAccessibleName(tr("Act on the notice"));
    connect(details_, &QPushButton::clicked, this, &NoticeBar::showDetails);
    connect(action_, &QPushButton::clicked, this, [this] {
        const auto action = notices_.back().action;
        dismiss();
        action();
    });
    hide();
}

void NoticeBar::add(const Notice& notice) {
    std::erase_if(notices_, [&](const Notice& old) { return old.text == notice.text; });
    notices_.push_back(notice);
    showNewest();
}

void NoticeBar::leaveProject() {
    std::erase_if(notices_, [](const Notice& notice) { return notice.isAboutProject; });
    showNewest();
}

void NoticeBar::leaveRecording() {
    std::erase_if(notices_, [](const Notice& notice) { return !notice.isAboutProject; });
    showNewest();
}

void NoticeBar::withdrawAbout(const QString& file) {
    std::erase_if(notices_, [&](const Notice& notice) { return notice.file == file; });
    showNewest();
}

void NoticeBar::dismiss() {
    notices_.pop_back();
    showNewest();
}

void NoticeBar::showNewest() {
    read_.stop();
    setVisible(!notices_.empty());
    if (notices_.empty()) {
        return;
    }
    const Notice& notice = notices_.back();
    if (notice.kind == Notice::Kind::News && !notice.action) {
        read_.start();
    }
    label_->setText(notice.text);
    more_->setText(notices_.size() > 1 ? tr("%1 more").arg(notices_.size() - 1) : QString());
    action_->setText(notice.actionText);
    action_->setVisible(static_cast<bool>(notice.action));
    details_->setVisible(!notice.details.empty());
    place();
    raise();
    update();
}

void NoticeBar::place() {
    constexpr int margin = 8;
    const QRect room = parentWidget()->rect();
    const int digit = fontMetrics().horizontalAdvance('0');
    // It keeps clear of the card at the right, and is no wider than its text needs.
    const int free = std::max(room.width() - 42 * digit, room.width() / 2);
    layout()->invalidate();
    const int needed =
        minimumSizeHint().width() + fontMetrics().horizontalAdvance(label_->text()) + 4 * digit;
    const int wide = std::min({needed, free - 2 * margin, 120 * digit});
    const int tall = heightForWidth(wide);
    setGeometry(free - wide - margin, room.height() - tall - margin, wide, tall);
}

bool NoticeBar::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        place();
    }
    return false;
}

void NoticeBar::showDetails() {
    auto* dialog = new QDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Details"));
    auto* list = new QPlainTextEdit(notices_.back().details.join('\n'));
    list->setReadOnly(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
    auto* column = new QVBoxLayout(dialog);
    column->addWidget(list);
    column->addWidget(buttons);
    dialog->resize(720, 360);
    dialog->show();
}

void NoticeBar::paintEvent(QPaintEvent* /*event*/) {
    const Notice::Kind kind = notices_.empty() ? Notice::Kind::News : notices_.back().kind;
    const QColor colour = kind == Notice::Kind::Failure   ? QColor(0xe5534b)
                          : kind == Notice::Kind::Warning ? amber(palette())
                                                          : palette().color(QPalette::Link);
    QPainter painter(this);
    painter.fillRect(rect(), palette().window());
    painter.setPen(colour);
    painter.setBrush(withAlpha(colour, 45));
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
    painter.fillRect(0, 0, 4, height(), colour);
}

} // namespace chirpscope::ui
