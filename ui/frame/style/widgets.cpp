#include "ui/frame/style/widgets.h"

#include "ui/frame/style/theme.h"

#include <QHeaderView>
#include <QTableView>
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
