#include "ui/frame/window/tool_bar.h"

#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/page_length_box.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QSlider>
#include <QToolButton>

namespace chirpscope::ui {

ToolBar::ToolBar(Workspace& workspace, const Commands& commands, QWidget* presets)
    : workspace_(workspace) {
    setMovable(false);
    setIconSize({18, 18});
    toggleViewAction()->setVisible(false);
    themeOverflowArrow(*this);
    addAction(commands["play"]);
    addAction(commands["playSpeed"]);
    addTools(commands);
    addSeparator();
    addCaption(tr("Remove"));
    for (const QString name : {"removeNoise", "removeEchoes"}) {
        addSwitch(*commands[name]);
    }
    addSeparator();
    addCaption(tr("Animal preset"));
    presets->setFixedWidth(17 * fontMetrics().horizontalAdvance('0'));
    addWidget(presets);
    addSlider("brightness", tr("Brightness"), &Look::brightness);
    addSlider("contrast", tr("Contrast"), &Look::contrast);
    auto* pageLength = new PageLengthBox(workspace);
    forSpectrograms_ += {addCaption(tr("Page")), addWidget(pageLength)};
    addButtons(commands);

    for (const auto* box : findChildren<QComboBox*>()) {
        connect(box, &QComboBox::activated, this, &ToolBar::choiceMade);
    }
    connect(pageLength, &PageLengthBox::entered, this, &ToolBar::choiceMade);
    workspace.place.watch(this, [this] {
        for (QAction* part : forSpectrograms_) {
            part->setVisible(*workspace_.place != Place::Results);
        }
    });
}

QAction* ToolBar::addCaption(const QString& text) {
    QLabel* caption = faintLabel(text);
    caption->setContentsMargins(5, 0, 5, 0);
    return addWidget(caption);
}

void ToolBar::addTools(const Commands& commands) {
    auto* tools = new QWidget;
    packed<QHBoxLayout>(tools);
    for (const QString name : {"boxTool", "traceTool", "rulerTool", "inspectTool", "panTool"}) {
        auto* button = new QToolButton;
        button->setDefaultAction(commands[name]);
        button->setAutoRaise(true);
        button->setFocusPolicy(Qt::TabFocus);
        button->setIconSize(iconSize());
        tools->layout()->addWidget(button);
        if (name == "inspectTool" ||
            name == "panTool") { // few need these, so they show only while in hand
            connect(commands[name], &QAction::toggled, button, &QWidget::setVisible);
            button->hide();
        } else {
            button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        }
    }
    forSpectrograms_ += {addSeparator(), addWidget(tools)};
}

void ToolBar::addButtons(const Commands& commands) {
    auto* buttons = new QWidget;
    buttons->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    auto* row = packed<QHBoxLayout>(buttons);
    row->setContentsMargins(8, 0, 2, 0);
    row->setSpacing(4);
    row->addStretch();
    auto* exports = new QPushButton(tr("Export"));
    exports->setObjectName("exportButton");
    exports->setFocusPolicy(Qt::TabFocus);
    exports->setMenu(commands.exportMenu());
    for (QPushButton* button : std::initializer_list<QPushButton*>{
             new CommandButton(*commands["detect"], tr("Find…")),
             new CommandButton(*commands["import"], tr("Import…")), exports}) {
        button->setFixedWidth(fontMetrics().horizontalAdvance(button->text()) +
                              (button == exports ? 32 : 18));
        row->addWidget(button);
    }
    addWidget(buttons);
}

void ToolBar::addSwitch(QAction& command) {
    auto* box = new QCheckBox(command.iconText());
    box->setObjectName(command.objectName());
    box->setToolTip(command.toolTip());
    box->setFocusPolicy(Qt::TabFocus);
    connect(box, &QCheckBox::clicked, &command, &QAction::trigger);
    const auto update = [box, place = addWidget(box), &command] {
        box->setChecked(command.isChecked());
        place->setEnabled(command.isEnabled());
    };
    connect(&command, &QAction::changed, box, update);
    update();
}

void ToolBar::addSlider(const QString& name, const QString& title, double Look::* level) {
    constexpr int steps = 50;
    const auto setLevel = [this, level](int step) {
        Look look = *workspace_.look;
        look.*level = static_cast<double>(step) / steps;
        workspace_.look.set(look);
    };
    QToolButton* reset = iconButton(name, tr("%1: click for automatic").arg(title));
    connect(reset, &QToolButton::clicked, this, [setLevel] { setLevel(0); });
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName(name);
    slider->setToolTip(title);
    slider->setAccessibleName(title);
    slider->setRange(-steps, steps);
    slider->setFixedWidth(56);
    slider->setFocusPolicy(Qt::TabFocus);
    connect(slider, &QSlider::valueChanged, this, setLevel);
    workspace_.look.watch(slider, [this, slider, level] {
        const QSignalBlocker quiet(slider);
        slider->setValue(qRound(*workspace_.look.*level * steps));
    });
    forSpectrograms_ += {addWidget(reset), addWidget(slider)};
}

} // namespace chirpscope::ui
