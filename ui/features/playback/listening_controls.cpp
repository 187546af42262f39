#include "ui/features/playback/listening_controls.h"

#include "core/base/number_text.h"
#include "ui/features/playback/transport.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QKeyEvent>
#include <QToolButton>

namespace chirpscope::ui {
namespace {

/// Escape closes it, also when the window has a use for that key.
class ListeningPopup final : public QFrame {
public:
    explicit ListeningPopup(QWidget* parent) : QFrame(parent, Qt::Popup) {}

protected:
    bool event(QEvent* event) override {
        if (event->type() == QEvent::ShortcutOverride &&
            static_cast<QKeyEvent*>(event)->matches(QKeySequence::Cancel)) {
            event->accept();
            return true;
        }
        return QFrame::event(event);
    }
};

QComboBox* makeSpeedBox(Transport& transport) {
    const Setting& speed = playback_setting::speed;
    auto* box = new QComboBox;
    box->setObjectName("speed");
    box->setAccessibleName(qs(speed.title));
    box->setToolTip(plainToolTip(qs(speed.help) + QComboBox::tr(" Keys: comma and full stop.")));
    box->setFocusPolicy(Qt::TabFocus);
    box->setMaxVisibleItems(static_cast<int>(speed.choices.size()));
    for (const std::string& choice : speed.choices) {
        box->addItem(speedText(*parseNumber(choice)));
    }
    QObject::connect(box, &QComboBox::activated, &transport, [&transport](int index) {
        transport.set(playback_setting::speed, playback_setting::speed.choices[index]);
    });
    return box;
}

} // namespace

QWidget* makeListeningControls(Transport& transport, QWidget* parent) {
    auto* controls = new QWidget(parent);
    QComboBox* speed = makeSpeedBox(transport);
    QToolButton* button =
        iconButton("listen", QToolButton::tr("Gain, loop, band only and heterodyne"));
    button->setObjectName("listening");
    button->setCheckable(true);
    button->setIconSize({18, 18});
    auto* row = packed<QHBoxLayout>(controls);
    row->setSpacing(2);
    row->addWidget(speed);
    row->addWidget(button);

    auto* popup = new ListeningPopup(controls);
    popup->setObjectName("listeningSettings");
    popup->setFrameStyle(QFrame::StyledPanel);
    popup->setAttribute(Qt::WA_NoMouseReplay); // so that the button closes it too
    auto* form = new SettingsForm(QToolButton::tr("Listening"), Listening::declarations(),
                                  transport.settings(), nullptr, true);
    (new QVBoxLayout(popup))->addWidget(form);
    QObject::connect(form, &SettingsForm::wanted, button, &QToolButton::click);
    const auto update = [&transport, speed, button] {
        Listening now = Listening::from(*transport.settings(), {}, 0);
        speed->setCurrentText(speedText(std::exchange(now.speed, 1)));
        button->setChecked(now != Listening());
    };
    QObject::connect(button, &QToolButton::clicked, popup, [=] {
        update();
        popup->move(button->mapToGlobal(button->rect().bottomLeft()));
        popup->show();
    });
    transport.settings().watch(controls, update);
    update();
    return controls;
}

} // namespace chirpscope::ui
