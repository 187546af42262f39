// The commands of the View menu that arrange the window, and the layouts' buttons.
#include "ui/frame/window/commands.h"

#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"
#include "ui/frame/window/screen_fit.h"
#include "ui/frame/window/window_parts.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QMenuBar>
#include <QToolButton>

namespace chirpscope::ui {

void Commands::addLayouts(QMenu* view) {
    WindowParts& parts = window_.parts();
    QMenu* menu = view->addMenu(tr("La&yout"));
    auto* buttons = new QWidget;
    packed<QHBoxLayout>(buttons)->setContentsMargins(0, 0, 4, 0);
    const auto keepChecked = [&parts](QAction* action, const std::function<bool()>& isOn) {
        const auto update = [action, isOn] { action->setChecked(isOn()); };
        action->setCheckable(true);
        connect(&parts, &WindowParts::changed, action, update);
        connect(action, &QAction::triggered, action, update);
        update();
    };
    for (int number = 1; const WindowParts::Layout& layout : WindowParts::layouts()) {
        QAction* action =
            add(menu, {layout.name, layout.title, {QKeySequence(tr("Alt+%1").arg(number++))}},
                [this, &parts, layout] {
                    if (!layout.pageCommand.isEmpty()) {
                        (*this)[layout.pageCommand]->trigger();
                    }
                    parts.arrange(layout);
                    if (layout.pageCommand != "reviewPage") {
                        window_.area().activeCanvas().setFocus();
                    }
                });
        action->setToolTip(
            QString("%1  (%2)")
                .arg(layout.help, action->shortcut().toString(QKeySequence::NativeText)));
        keepChecked(action, [&parts, layout] { return parts.isArranged(layout); });
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setAutoRaise(true);
        button->setFocusPolicy(Qt::TabFocus);
        buttons->layout()->addWidget(button);
    }
    window_.menuBar()->setCornerWidget(buttons);
    menu->addSeparator();
    for (int index = 0; index < WindowParts::PartCount; ++index) {
        const auto part = static_cast<WindowParts::Part>(index);
        keepChecked(add(menu,
                        {"show_" + WindowParts::keyOf(part),
                         WindowParts::titleOf(part),
                         {QKeySequence(tr("Alt+%1").arg(index + 5))}},
                        [&parts, part] { parts.setShown(part, !parts.isShown(part)); }),
                    [&parts, part] { return parts.isShown(part); });
    }
}

void Commands::addTextSizes(QMenu* view) {
    QMenu* menu = view->addMenu(tr("Text Si&ze"));
    auto* sizes = new QActionGroup(this);
    for (const int percent : textSizePercents) {
        QAction* action = sizes->addAction(add(
            menu, {QString("textSize%1").arg(percent), tr("%1%").arg(percent), {}, Needs::Nothing},
            [this, percent] {
                saveTextSize(percent);
                emit window_.workspace().noticed(
                    {Notice::Kind::Warning,
                     tr("Text and controls will be at %1% when Chirpscope next starts.")
                         .arg(percent)});
            }));
        action->setCheckable(true);
        action->setChecked(percent == savedTextSize());
    }
}

} // namespace chirpscope::ui
