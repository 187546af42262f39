#pragma once

#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "ui/frame/panels/value_list.h"
#include "ui/frame/window/main_window.h"

#include <QMessageBox>

namespace chirpscope::test {

/// A workbench window, worked with real mouse and key events. Its settings live in a scratch
/// folder. Every step waits until the workers have finished. QAbstractItemModelTester watches its
/// item models, and ends the test at the first fault.
class Driver {
public:
    Driver();

    /// Ends the window with no chance to tidy up, as a crash would, and opens another.
    void restart();

    ui::MainWindow& window() { return *window_; }
    ui::Workspace& workspace() { return window_->workspace(); }
    ui::EventList& events() { return workspace().events; }
    ui::MainSpectrogram& main() { return window_->area().main(); }
    ui::FocusPane& pane(std::size_t index) { return *window_->area().panes()[index]; }
    /// The window's part of that name. Throws if there is none.
    template <typename Widget>
    Widget& named(const QString& name) {
        auto* widget = window_->findChild<Widget*>(name);
        if (widget == nullptr) {
            throw std::runtime_error("there is no " + name.toStdString());
        }
        return *widget;
    }
    /// What the card says of one of the selected event's values.
    ui::ValueReading reading(const QString& key) const;
    /// Runs the command of that name.
    void trigger(const QString& name);
    /// As a click on the switch between the places does.
    void goTo(ui::Place place);
    /// The text in the notice bar.
    QString notice() const;
    /// How many events of what is shown are not candidates.
    int confirmedCount();

    /// Throws if the workers never finish.
    void settle();
    /// Drops files on the window.
    void drop(const QStringList& paths);
    /// As a detector's run on the first recording would. Returns how many were new.
    int addCandidates(const std::vector<Event>& candidates);

    /// A time and a frequency.
    using Spot = std::pair<double, double>;
    static QPoint pointOn(const ui::Canvas& canvas, Spot spot);
    /// Presses and moves, but does not let go.
    void hold(QWidget& widget, QPoint from, QPoint to, Qt::MouseButton button = Qt::LeftButton);
    void drag(QWidget& widget, QPoint from, QPoint to, Qt::MouseButton button = Qt::LeftButton);
    void drag(ui::Canvas& canvas, Spot from, Spot to);
    void click(ui::Canvas& canvas, Spot spot);
    void wheel(ui::Canvas& canvas, Spot spot, int notches, Qt::KeyboardModifiers modifiers = {});
    /// To the widget that has the keyboard.
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void type(const QString& text);
    /// Types `text` and Enter into the field of a setting in the named form.
    void enterSetting(const QString& form, const QString& key, const QString& text);

    /// Has `answer` deal with the next modal dialog, once it is open.
    void onNextDialog(const std::function<void(QDialog&)>& answer);
    /// Will press `button` in the next message box, after calling `first`.
    void willAnswer(QMessageBox::StandardButton button, const std::function<void()>& first = [] {});
    /// Will type `path` into the next file dialog and accept it.
    void willChooseFile(const QString& path);

    Scratch scratch;

private:
    std::unique_ptr<ui::MainWindow> window_;
};

/// Six seconds at 16 kHz, in two channels. The first has a whistle rising from 2 to 4 kHz between
/// 1 and 1.5 s, and a fainter tone at 1 kHz from 4 to 5 s; the second has a steady 6 kHz tone.
QString writeCalls(const Scratch& scratch);

} // namespace chirpscope::test
