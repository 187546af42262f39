#include "ui/frame/window/header_bar.h"

#include "ui/frame/style/widgets.h"
#include "ui/frame/window/command_search.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QMenuBar>

namespace chirpscope::ui {
namespace {

QWidget* makePlaceSwitch(const Commands& commands) {
    auto* frame = new QFrame;
    frame->setAccessibleName(HeaderBar::tr("Places"));
    frame->setBackgroundRole(QPalette::Base);
    frame->setAutoFillBackground(true);
    auto* row = packed<QHBoxLayout>(frame);
    for (const Place place : allPlaces) {
        auto* button = new QToolButton;
        button->setDefaultAction(commands[keyOf(place) + "Place"]);
        button->setObjectName(keyOf(place) + "Button");
        button->setAutoRaise(true);
        button->setFocusPolicy(Qt::TabFocus);
        button->setFont(bold(button->font()));
        button->setFixedWidth(button->sizeHint().width() + 14);
        row->addWidget(button);
    }
    return frame;
}

/// It is shown only for a recording of several channels.
QComboBox* makeChannelBox(Workspace& workspace) {
    auto* box = new QComboBox;
    box->setObjectName("channel");
    box->setAccessibleName(HeaderBar::tr("Channel"));
    box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    box->setFocusPolicy(Qt::TabFocus);
    QObject::connect(box, &QComboBox::activated, box, [&workspace, box](int index) {
        const bool last = index == box->count() - 1;
        last ? workspace.stackChannels.set(!*workspace.stackChannels)
             : workspace.setChannel(index + 1);
    });
    const auto update = [&workspace, box] {
        const int channels = workspace.recording() ? workspace.recording()->info().channels : 0;
        box->clear();
        for (int channel = 1; channel <= channels; ++channel) {
            box->addItem(HeaderBar::tr("Channel %1 of %2").arg(channel).arg(channels));
        }
        box->addItem(*workspace.stackChannels ? HeaderBar::tr("Unstack")
                                              : HeaderBar::tr("Stack all"));
        box->setCurrentIndex(workspace.channel() - 1);
        box->setVisible(channels > 1 && *workspace.place != Place::Results);
    };
    QObject::connect(&workspace, &Workspace::signalChanged, box, update);
    workspace.stackChannels.watch(box, update);
    workspace.place.watch(box, update);
    box->hide();
    return box;
}

} // namespace

HeaderBar::HeaderBar(MainWindow& window, Commands& commands)
    : menus_(new QMenuBar), row_(packed<QHBoxLayout>(this)) {
    row_->setContentsMargins(0, 1, 4, 1);
    row_->setSpacing(10);
    menus_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    row_->addWidget(menus_, 0, Qt::AlignVCenter);
    row_->addStretch();
    row_->addWidget(makeChannelBox(window.workspace()));
    row_->addWidget(new CommandSearch(window, commands));
    row_->addWidget(makePlaceSwitch(commands));
}

void HeaderBar::setRecordingChooser(QWidget* chooser) {
    row_->insertWidget(2, chooser);
}

} // namespace chirpscope::ui
