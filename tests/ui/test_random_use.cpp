#include "core/document/nesting_edits.h"
#include "core/tables/project_file.h"
#include "tests/ui/annotating_steps.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/commands.h"
#include "ui/model/project_model.h"

#include <QAction>
#include <QDialog>
#include <QMenu>
#include <QTest>
#include <QTimer>
#include <QWindow>

#include <random>
#include <set>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// These leave the project, or write it. Dialogs are cancelled, so nothing else can.
const QStringList& forbiddenCommands() {
    static const QStringList names{"newProject", "demo", "save", "quit"};
    return names;
}

/// Presses keys, clicks and drags anywhere in the window, as a user who has read nothing might.
class Monkey {
public:
    Monkey(Driver& user, unsigned seed)
        : user_(user), window_(*user.window().windowHandle()), random_(seed) {
        for (QAction* action : user.window().findChild<Commands*>()->all()) {
            if (forbiddenCommands().contains(action->objectName())) {
                // This takes it out of the menus, the search and the keys.
                action->setVisible(false);
                continue;
            }
            for (const QKeySequence& key : action->shortcuts()) {
                keys_.push_back(key[0]);
            }
        }
        for (const Qt::Key key : {Qt::Key_1, Qt::Key_2, Qt::Key_Q, Qt::Key_Tab, Qt::Key_Return,
                                  Qt::Key_Escape, Qt::Key_Delete}) {
            keys_.insert(keys_.end(), 3, QKeyCombination(key));
        }
        QObject::connect(&canceller_, &QTimer::timeout, &canceller_, [] {
            if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget())) {
                dialog->reject();
            } else if (QWidget* popup = QApplication::activePopupWidget()) {
                popup->close(); // a button's menu waits for this
            }
        });
        canceller_.start(5);
    }

    void step() {
        user_.window().activateWindow();
        const int kind = below(20);
        if (kind == 0) {
            QTest::keyClick(&window_, static_cast<Qt::Key>(Qt::Key_1 + below(4)), Qt::AltModifier);
        } else if (kind < 9) {
            const QKeyCombination key = keys_[below(static_cast<int>(keys_.size()))];
            QTest::keyClick(&window_, key.key(), key.keyboardModifiers());
        } else if (kind < 13) {
            drag();
        } else if (kind < 18) {
            QTest::mouseClick(&window_, Qt::LeftButton, below(5) == 0 ? ctrl : Qt::NoModifier,
                              anywhere());
        } else if (kind == 18) {
            QTest::mouseDClick(&window_, Qt::LeftButton, {}, anywhere());
        } else {
            QTest::mouseClick(&window_, Qt::RightButton, {}, anywhere());
        }
        answerPopups();
        // Mostly the next step comes while the workers are still busy.
        below(12) == 0 ? user_.settle() : QApplication::processEvents();
    }

private:
    int below(int count) { return static_cast<int>(random_() % count); }
    QPoint anywhere() { return {below(window_.width()), below(window_.height())}; }

    void drag() {
        const QPoint from = anywhere();
        const QPoint to(std::clamp(from.x() + below(160) - 80, 1, window_.width() - 1),
                        std::clamp(from.y() + below(120) - 60, 1, window_.height() - 1));
        QTest::mousePress(&window_, Qt::LeftButton, {}, from);
        if (QApplication::activePopupWidget() == nullptr) {
            QTest::mouseMove(&window_, (from + to) / 2);
            QTest::mouseMove(&window_, to);
        }
        QTest::mouseRelease(&window_, Qt::LeftButton, {}, to);
    }

    /// Chooses any entry of a menu that has opened, and closes whatever else has.
    void answerPopups() {
        if (const auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
            menu != nullptr && !menu->isEmpty()) {
            const QPointer<QAction> entry =
                menu->actions()[below(static_cast<int>(menu->actions().size()))];
            if (entry->isVisible()) {
                entry->trigger();
            }
        }
        while (QWidget* popup = QApplication::activePopupWidget()) {
            popup->close();
        }
        for (QWidget* other : QApplication::topLevelWidgets()) {
            if (other != &user_.window() && other->isVisible()) {
                other->close();
            }
        }
    }

    Driver& user_;
    QWindow& window_;
    std::mt19937 random_;
    std::vector<QKeyCombination> keys_;
    QTimer canceller_;
};

/// Three recordings with labels, an attribute, boxes, events with no band, elements and candidates.
QString writeSurvey(Driver& user) {
    user.drop({writeNight(user.scratch)});
    user.workspace().document.edit("fill", [](Project& project) {
        addLabels(project.labels, {}, {{"owl"}, {"frog"}});
        project.attributeValues = {{"sex", "male", "q"}};
        project.extraColumns << "sex";
        for (ProjectRecording& recording : project.recordings) {
            for (int n = 0; n < 6; ++n) {
                Event event{.id = QString::number(n + 1),
                            .time = {0.45 * n, 0.45 * n + 0.4},
                            .label = n % 2 == 0 ? "owl" : "frog"};
                if (n < 4) {
                    event.setBox({event.time, {500, 2500}});
                }
                if (n % 3 == 1) {
                    event.score = 0.1 * n + 0.3;
                    event.status = Status::Candidate;
                }
                recording.events.edit().push_back(event);
            }
            groupEvents(recording, {0, 2});
        }
    });
    const QString path = user.scratch.path("survey.chirpscope");
    user.window().store().saveAs(path);
    user.settle();
    return path;
}

/// Undo leaves the settings and the layout alone, and a file's size is noted whenever it is opened.
Project undoablePartOf(Project project) {
    project.settings = {};
    project.layout = {};
    project.thresholds = {};
    for (ProjectRecording& recording : project.recordings) {
        recording.fileBytes = 0;
    }
    return project;
}

} // namespace

class TestRandomUse : public QObject {
    Q_OBJECT

private slots:
    /// Set CHIRPSCOPE_SEEDS to try more than the usual few.
    void undoingEverythingGivesTheProjectThatWasOpened_data() {
        QTest::addColumn<unsigned>("seed");
        for (int seed = 1; seed <= std::max(3, qEnvironmentVariableIntValue("CHIRPSCOPE_SEEDS"));
             ++seed) {
            QTest::addRow("seed %d", seed) << static_cast<unsigned>(seed);
        }
    }
    void undoingEverythingGivesTheProjectThatWasOpened() {
        QFETCH(const unsigned, seed);
        constexpr int steps = 500;
        Driver user;
        const QString path = writeSurvey(user);
        user.restart();
        user.drop({path});
        const Project opened = undoablePartOf(readProject(path).project);
        const QByteArray onDisk = contentsOf(path);

        std::set<Place> visited;
        int mostEdits = 0;
        {
            Monkey monkey(user, seed);
            for (int step = 0; step < steps; ++step) {
                if (step % (steps / 4) == 0) {
                    user.workspace().place.set(user.workspace().recording()
                                                   ? allPlaces.at(step / (steps / 4))
                                                   : Place::Results);
                }
                monkey.step();
                visited.insert(*user.workspace().place);
                mostEdits = std::max(mostEdits, user.events().history().count());
            }
            user.window().finishTyping();
            user.settle();
        }
        QCOMPARE(visited.size(), allPlaces.size());
        QVERIFY2(mostEdits >= 5, qPrintable(QString::number(mostEdits)));
        while (user.events().history().canUndo()) {
            user.events().history().undo();
        }
        user.settle();
        const Project undone = undoablePartOf(user.window().project().snapshot());
        QCOMPARE(projectJson(undone, {}).split('\n'), projectJson(opened, {}).split('\n'));
        QVERIFY(undone == opened);
        QCOMPARE(contentsOf(path), onDisk);
    }
};

QTEST_MAIN(TestRandomUse)
#include "test_random_use.moc"
