#include "ui/frame/style/widgets.h"

#include "ui/frame/style/theme.h"

#include <QAction>
#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPainter>
#include <QScrollArea>
#include <QScrollBar>
#include <QTableView>
#include <QTimer>
#include <QToolBar>
#include <QToolButton>

namespace chirpscope::ui {
namespace {

class Disclosure final : public QToolButton {
public:
    Disclosure(const QString& title, QWidget* content) : content_(content) {
        setAutoRaise(true);
        setFocusPolicy(Qt::TabFocus);
        setText(title);
        setAccessibleName(title);
        setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        setIconSize({12, 12});
        setOpen(false);
        connect(this, &QToolButton::clicked, content, [this] {
            setOpen(content_->isHidden());
            scrollIntoSight(*content_, this);
        });
    }

    bool hides(const QWidget& widget) const {
        return content_->isHidden() && (content_ == &widget || content_->isAncestorOf(&widget));
    }

    void setOpen(bool open) {
        content_->setVisible(open);
        setIcon(ui::icon(open ? "down" : "right"));
    }

private:
    QWidget* content_;
};

/// Keeps a widget's own colours in step with the theme.
class Recolouring final : public QObject {
public:
    /// Replaces the widget's earlier one. An empty `colours` goes back to the theme's.
    static void set(QWidget& widget, const std::function<void(QPalette&)>& colours) {
        delete widget.findChild<QObject*>("recolouring", Qt::FindDirectChildrenOnly);
        widget.setPalette({});
        if (colours) {
            new Recolouring(widget, colours);
        }
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::PaletteChange) {
            apply();
        }
        return false;
    }

private:
    Recolouring(QWidget& widget, std::function<void(QPalette&)> colours)
        : QObject(&widget), widget_(widget), colours_(std::move(colours)) {
        setObjectName("recolouring");
        apply();
        widget.installEventFilter(this);
    }

    /// Setting the palette that a widget has already sends no further event.
    void apply() {
        QPalette own;
        colours_(own);
        widget_.setPalette(own);
    }

    QWidget& widget_;
    std::function<void(QPalette&)> colours_;
};

} // namespace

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
    return new Disclosure(title, content);
}

void disclose(const QWidget& widget) {
    for (auto* button : widget.window()->findChildren<QToolButton*>()) {
        if (auto* one = dynamic_cast<Disclosure*>(button); one != nullptr && one->hides(widget)) {
            one->setOpen(true);
        }
    }
}

void scrollIntoSight(QWidget& widget, const QWidget* top) {
    // Nested layouts settle one after another, each in a turn of the event loop.
    constexpr int settledMs = 30;
    constexpr int margin = 8;
    QTimer::singleShot(settledMs, &widget, [&widget, first = top != nullptr ? top : &widget] {
        for (QWidget* outer = widget.parentWidget(); widget.isVisible() && outer != nullptr;
             outer = outer->parentWidget()) {
            if (const auto* area = qobject_cast<QScrollArea*>(outer)) {
                const QWidget* view = area->viewport();
                const int above =
                    first->mapTo(view, QPoint()).y() - (first == &widget ? 3 * margin : 0);
                const int below =
                    widget.mapTo(view, widget.rect().bottomLeft()).y() + margin - view->height();
                QScrollBar& bar = *area->verticalScrollBar();
                bar.setValue(bar.value() + std::min(above, std::max(0, below)));
                return;
            }
        }
    });
}

QLabel* faintParagraph(const QString& text) {
    QLabel* label = faintLabel(text);
    label->setWordWrap(true);
    return label;
}

void setWarningColour(QLabel& label, bool warns) {
    label.setForegroundRole(warns ? QPalette::WindowText : QPalette::PlaceholderText);
    Recolouring::set(label, [](QPalette& own) { own.setColor(QPalette::WindowText, amber(own)); });
}

CommandButton::CommandButton(QAction& command, const QString& text) : QPushButton(text) {
    setObjectName(command.objectName() + "Button");
    setFocusPolicy(Qt::TabFocus);
    connect(this, &QPushButton::clicked, &command, &QAction::trigger);
    const auto update = [this, &command] {
        setEnabled(command.isEnabled());
        setToolTip(command.toolTip());
    };
    connect(&command, &QAction::changed, this, update);
    update();
}

void setPrimary(QPushButton& button, bool primary) {
    if (button.font().bold() == primary) {
        return;
    }
    const auto accent = [](QPalette& own) {
        for (const auto group : {QPalette::Active, QPalette::Inactive}) {
            own.setColor(group, QPalette::Button, own.color(QPalette::Highlight));
        }
    };
    Recolouring::set(button, primary ? accent : std::function<void(QPalette&)>());
    button.setFont(primary ? bold(QFont()) : QFont());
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
