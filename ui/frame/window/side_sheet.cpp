#include "ui/frame/window/side_sheet.h"

#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QStackedWidget>

namespace chirpscope::ui {

SideSheet::SideSheet(QWidget* parent)
    : QFrame(parent), title_(new QLabel), pages_(new QStackedWidget) {
    setFrameStyle(QFrame::Box | QFrame::Plain);
    setForegroundRole(QPalette::Mid);
    setAutoFillBackground(true);
    title_->setFont(bold(font()));
    title_->setForegroundRole(QPalette::WindowText);
    pages_->setForegroundRole(QPalette::WindowText);
    QToolButton* close = iconButton("close", tr("Close"));
    close->setObjectName("closeSheet");
    connect(close, &QToolButton::clicked, this, &QWidget::hide);
    auto* heading = new QHBoxLayout;
    heading->setContentsMargins(8, 4, 4, 0);
    heading->addWidget(title_, 1);
    heading->addWidget(close);
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(heading);
    column->addWidget(pages_, 1);
    parent->installEventFilter(this);
    hide();
}

void SideSheet::add(QWidget* page) {
    pages_->addWidget(page);
}

void SideSheet::bringUp(const QWidget& widget) {
    for (int index = 0; index < pages_->count(); ++index) {
        QWidget* page = pages_->widget(index);
        if (page == &widget || page->isAncestorOf(&widget)) {
            const QWidget* before = isHidden() ? page : pages_->currentWidget();
            pages_->setCurrentWidget(page);
            title_->setText(page->accessibleName());
            place();
            show();
            if (before != page) {
                emit left(before);
            }
        }
    }
}

void SideSheet::putAway(const QWidget& page) {
    if (pages_->currentWidget() == &page) {
        hide();
    }
}

void SideSheet::place() {
    const int width = 40 * fontMetrics().horizontalAdvance('0') + 4;
    setGeometry(parentWidget()->width() - width, 0, width, parentWidget()->height());
}

bool SideSheet::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        place();
    }
    return false;
}

void SideSheet::keyPressEvent(QKeyEvent* event) {
    event->matches(QKeySequence::Cancel) ? hide() : QFrame::keyPressEvent(event);
}

void SideSheet::hideEvent(QHideEvent* /*event*/) {
    if (isHidden()) { // and not only with the window
        emit left(pages_->currentWidget());
    }
}

} // namespace chirpscope::ui
