#include "tests/ui/driver.h"

#include "core/document/event_edits.h"
#include "ui/features/workbench.h"
#include "ui/frame/window/notice_bar.h"

#include <QAbstractItemModelTester>
#include <QAbstractProxyModel>
#include <QApplication>
#include <QComboBox>
#include <QLineEdit>
#include <QMimeData>
#include <QPushButton>
#include <QSettings>

namespace chirpscope::test {
namespace {

/// Has Qt's tester check `model` at each of its signals. The tester walks every cell each time, so
/// it is taken off for as long as the model is long.
void keepTesting(QAbstractItemModel* model) {
    constexpr int mostRows = 200;
    const auto update = [model] {
        const auto* tester =
            model->findChild<QAbstractItemModelTester*>({}, Qt::FindDirectChildrenOnly);
        if (model->rowCount() > mostRows) {
            delete tester;
        } else if (tester == nullptr) {
            new QAbstractItemModelTester(
                model, QAbstractItemModelTester::FailureReportingMode::Fatal, model);
        }
    };
    QObject::connect(model, &QAbstractItemModel::modelReset, model, update);
    update();
}

/// The models of the window's views, and those behind them, but for the ones in Qt's ready-made
/// lists and choices.
QSet<QAbstractItemModel*> modelsOf(const QWidget& window) {
    QSet<QAbstractItemModel*> models;
    for (const auto* view : window.findChildren<QAbstractItemView*>()) {
        QAbstractItemModel* model = view->model();
        if (model == nullptr || view->inherits("QHeaderView") || view->inherits("QTreeWidget") ||
            view->inherits("QListWidget") || model->inherits("QStandardItemModel")) {
            continue;
        }
        models << model;
        if (const auto* proxy = qobject_cast<QAbstractProxyModel*>(model)) {
            models << proxy->sourceModel();
        }
    }
    return models;
}

} // namespace

Driver::Driver() {
    qputenv("XDG_CONFIG_HOME", scratch.path("config").toUtf8());
    qputenv("XDG_DATA_HOME", scratch.path("data").toUtf8());
    QSettings::setDefaultFormat(QSettings::IniFormat);
    QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, scratch.path("config"));
    QApplication::setOrganizationName("chirpscope-tests");
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    restart();
}

void Driver::restart() {
    window_.reset();
    window_ = std::make_unique<ui::Workbench>();
    std::ranges::for_each(modelsOf(*window_), keepTesting);
    window_->resize(1366, 768);
    events().author.clear(); // whoever runs the tests
    window_->show();
    if (!QTest::qWaitForWindowActive(window_.get())) {
        throw std::runtime_error("the window did not open");
    }
}

ui::ValueReading Driver::reading(const QString& key) const {
    return window_->findChild<ui::ValueList*>("allValues")->reading(key);
}

void Driver::trigger(const QString& name) {
    auto* command = window_->findChild<QAction*>(name);
    if (command == nullptr || !command->isEnabled()) {
        throw std::runtime_error("the command " + name.toStdString() + " cannot be run");
    }
    command->trigger();
    settle();
}

void Driver::goTo(ui::Place place) {
    QTest::mouseClick(window_->findChild<QAbstractButton*>(ui::keyOf(place) + "Button"),
                      Qt::LeftButton);
    settle();
}

QString Driver::notice() const {
    return window_->findChild<ui::NoticeBar*>()->text();
}

void Driver::settle() {
    for (int quietTurns = 0; quietTurns < 2; ++quietTurns) {
        QApplication::processEvents();
        if (!QTest::qWaitFor([this] { return workspace().jobs.isIdle(); }, 120'000)) {
            throw std::runtime_error("the workers never finished");
        }
    }
}

int Driver::confirmedCount() {
    return static_cast<int>(std::ranges::count_if(
        events().table().events, [](const Event& event) { return !event.isCandidate(); }));
}

int Driver::addCandidates(const std::vector<Event>& candidates) {
    int count = 0;
    workspace().document.edit("detect", [&](Project& project) {
        count = appendNewBoxes(project.recordings.front(), candidates);
    });
    return count;
}

void Driver::drop(const QStringList& paths) {
    QMimeData data;
    QList<QUrl> urls;
    std::ranges::transform(paths, std::back_inserter(urls), QUrl::fromLocalFile);
    data.setUrls(urls);
    QDragEnterEvent enter(QPoint(50, 50), Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent dropped({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window_.get(), &enter);
    QApplication::sendEvent(window_.get(), &dropped);
    settle();
}

QPoint Driver::pointOn(const ui::Canvas& canvas, Spot spot) {
    return canvas.pointOf(spot.first, spot.second).toPoint();
}

void Driver::hold(QWidget& widget, QPoint from, QPoint to, Qt::MouseButton button) {
    QTest::mousePress(&widget, button, {}, from);
    for (const QPoint point : {(from + to) / 2, to}) {
        QMouseEvent move(QEvent::MouseMove, point, widget.mapToGlobal(point), Qt::NoButton, button,
                         {});
        QApplication::sendEvent(&widget, &move);
    }
    settle();
}

void Driver::drag(QWidget& widget, QPoint from, QPoint to, Qt::MouseButton button) {
    hold(widget, from, to, button);
    QTest::mouseRelease(&widget, button, {}, to);
    settle();
}

void Driver::drag(ui::Canvas& canvas, Spot from, Spot to) {
    drag(canvas, pointOn(canvas, from), pointOn(canvas, to));
}

void Driver::click(ui::Canvas& canvas, Spot spot) {
    QTest::mouseClick(&canvas, Qt::LeftButton, {}, pointOn(canvas, spot));
    settle();
}

void Driver::wheel(ui::Canvas& canvas, Spot spot, int notches, Qt::KeyboardModifiers modifiers) {
    const QPointF point = canvas.pointOf(spot.first, spot.second);
    QWheelEvent event(point, canvas.mapToGlobal(point), {}, {0, 120 * notches}, {}, modifiers,
                      Qt::NoScrollPhase, false);
    QApplication::sendEvent(&canvas, &event);
    settle();
}

void Driver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    // With no window manager, the keyboard does not come back from a dialog or a menu that closed.
    window_->activateWindow();
    if (!QTest::qWaitFor([this] { return QApplication::activeWindow() == window_.get(); })) {
        throw std::runtime_error("the window did not get the keyboard");
    }
    QTest::keyClick(window_->windowHandle(), key, modifiers);
    settle();
}

void Driver::type(const QString& text) {
    for (const char letter : text.toLatin1()) {
        QTest::keyClick(window_->windowHandle(), letter);
    }
}

void Driver::enterSetting(const QString& form, const QString& key, const QString& text) {
    QLineEdit* field = window_->findChild<QWidget*>(form)->findChild<QComboBox*>(key)->lineEdit();
    field->selectAll();
    field->insert(text);
    QKeyEvent enter(QEvent::KeyPress, Qt::Key_Return, {}); // the field need not have the keyboard
    QApplication::sendEvent(field, &enter);
    settle();
}

void Driver::onNextDialog(const std::function<void(QDialog&)>& answer) {
    auto* timer = new QTimer(window_.get());
    QObject::connect(timer, &QTimer::timeout, timer, [timer, answer] {
        if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget())) {
            timer->stop();
            answer(*dialog);
        }
    });
    timer->start(10);
}

void Driver::willAnswer(QMessageBox::StandardButton button, const std::function<void()>& first) {
    onNextDialog([button, first](QDialog& dialog) {
        first();
        qobject_cast<QMessageBox*>(&dialog)->button(button)->click();
    });
}

void Driver::willChooseFile(const QString& path) {
    onNextDialog([path](QDialog& dialog) {
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(path);
        dialog.accept();
    });
}

QString writeCalls(const Scratch& scratch) {
    Samples calls = mixed(whiteNoise(6, 16000, 0.003), sweep(0.5, 16000, 2000, 4000, 0.3), 16000);
    calls = mixed(calls, tone(1, 16000, 1000, 0.02), 64000);
    return scratch.writeSound("calls.wav", {calls, tone(6, 16000, 6000, 0.1)}, 16000,
                              SF_FORMAT_WAV | SF_FORMAT_PCM_16);
}

} // namespace chirpscope::test
