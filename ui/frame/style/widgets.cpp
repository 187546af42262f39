#include "ui/frame/style/widgets.h"

#include "ui/frame/style/theme.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPainter>
#include <QScrollArea>
#include <QTableView>
#include <QToolBar>
#include <QToolButton>

namespace chirpscope::ui {

void styleAsList(QTableView& table) {
    table.horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    table.horizontalHeader()->setSortIndicatorClearable(true);
    table.horizontalHeader()->setHighlightSections(false);
    table.setSortingEnabled(true);
    table.verticalHeader()->hide();
    table.verticalHeader()->setMinimumSectionSize(1);
    table.verticalHeader()->setDefaultSectionSize(table.fontMetrics().height() + 5);
    table.setSelectionBehavior(QTableView::SelectRows);
    table.setHorizontalScrollMode(QTableView::ScrollPerPixel);
    table.setAlternatingRowColors(true);
    table.setShowGrid(false);
    table.setWordWrap(false);
    table.setTabKeyNavigation(false);
    table.setFrameShape(QFrame::NoFrame);
}

void paintHintIfEmpty(QAbstractItemView& view, const QString& text) {
    if (view.model()->rowCount() == 0) {
        QPainter painter(view.viewport());
        painter.setPen(view.palette().color(QPalette::PlaceholderText));
        painter.drawText(view.viewport()->rect(), Qt::AlignCenter, text);
    }
}

void scrollVertically(QScrollArea& area, QWidget* content) {
    area.setWidget(content);
    area.setWidgetResizable(true);
    area.setFrameShape(QFrame::NoFrame);
    area.setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

void themeOverflowArrow(QToolBar& bar) {
    if (auto* overflow = bar.findChild<QToolButton*>()) {
        overflow->setIcon(icon("right"));
    }
}

QDialogButtonBox* okAndCancel(QDialog& dialog) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return buttons;
}

QFont bold(QFont font) {
    font.setWeight(QFont::DemiBold);
    return font;
}

QLabel* faintLabel(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QToolButton* iconButton(const QString& iconName, const QString& toolTip) {
    auto* button = new QToolButton;
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::TabFocus);
    button->setIcon(icon(iconName));
    button->setIconSize({14, 14});
    button->setToolTip(toolTip);
    button->setAccessibleName(toolTip);
    return button;
}

QToolButton* disclosure(const QString& title, QWidget* content) {
    QToolButton* button = iconButton("right", {});
    button->setText(title);
    button->setAccessibleName(title);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setIconSize({12, 12});
    content->hide();
    QObject::connect(button, &QToolButton::clicked, content, [button, content] {
        content->setVisible(content->isHidden());
        button->setIcon(icon(content->isHidden() ? "right" : "down"));
    });
    return button;
}

ElidedLabel::ElidedLabel() {
    setTextFormat(Qt::PlainText);
    setForegroundRole(QPalette::PlaceholderText);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
}

void ElidedLabel::setFullText(const QString& text) {
    fullText_ = text;
    setText(fontMetrics().elidedText(text, Qt::ElideRight, contentsRect().width()));
    setToolTip(this->text() == text ? QString() : plainToolTip(text));
}

void ElidedLabel::resizeEvent(QResizeEvent* /*event*/) {
    setFullText(fullText_);
}

} // namespace chirpscope::ui
