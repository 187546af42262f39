#include "tests/ui/annotating_steps.h"
#include "ui/frame/plot/event_field.h"
#include "ui/model/project_model.h"

#include <QApplication>
#include <QLabel>
#include <QMenu>
#include <QScrollBar>
#include <QStatusBar>
#include <QToolButton>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// Three recordings. The first is shown, and has four boxes with a label and two columns of the
/// user's own.
struct Annotator : Driver {
    static constexpr int sex = EventsModel::OwnColumnCount;
    static constexpr int quality = sex + 1;

    Annotator() {
        openPlainly(*this, {writeNight(scratch)});
        events().import({{}, {"sex", "quality"}});
        std::vector<Event> boxes;
        for (const QString label : {"wren", "owl", "wren", "tit"}) {
            const double begin = 0.2 + 0.6 * static_cast<double>(boxes.size());
            boxes.push_back({.time = {begin, begin + 0.4},
                             .lowHz = 500,
                             .highHz = 3000,
                             .label = label,
                             .extras = {{"sex", "male"}}});
        }
        events().add(boxes, "draw");
        events().select(EventList::noRow);
        workspace().view.set(workspace().view.bounds());
        settle();
    }

    EventsTable& table() { return window().table(); }
    EventField* field() { return qobject_cast<EventField*>(window().focusWidget()); }
    QString status() { return window().statusBar()->currentMessage(); }
    QString lastEdit() {
        const auto* label = window().findChild<QLabel*>("lastEdit");
        return label->isVisible() ? label->text() : QString();
    }
    /// Of every listed event, in the order of the list.
    QString cells(int column) {
        QStringList texts;
        events().forEach(
            [&](int, const EventRef& ref) { texts << table().events().textAt(ref, column); });
        return texts.join(',');
    }
    QString labels() { return cells(EventsModel::Label); }

    QPoint pointAt(int place, int column) {
        const QModelIndex index = table().events().index(place, column);
        table().scrollTo(index);
        return table().viewport()->mapTo(&window(), table().visualRect(index).center());
    }
    void clickCell(int place, int column) {
        QTest::mouseClick(window().windowHandle(), Qt::LeftButton, {}, pointAt(place, column));
        settle();
    }
    void doubleClickCell(int place, int column) {
        QTest::mouseDClick(window().windowHandle(), Qt::LeftButton, {}, pointAt(place, column));
        settle();
    }
    /// Unlike press(), it leaves a completer's list open.
    void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
        QTest::keyClick(window().windowHandle(), key, modifiers);
        settle();
    }
    /// Returns the names of the commands that the menu offers.
    QStringList rightClick(Spot spot) {
        QTest::mouseClick(&main(), Qt::RightButton, {}, pointOn(main(), spot));
        QStringList names;
        if (QWidget* menu = QApplication::activePopupWidget()) {
            for (const QAction* action : menu->actions()) {
                names << (action->isEnabled() ? action->objectName() : QString());
            }
            QTest::keyClick(menu, Qt::Key_Escape);
        }
        settle();
        return names;
    }
    void addLine(int id, double hertz) {
        workspace().tracks.edit(
            "trace", {},
            {{.id = id,
              .group = id,
              .points = {{0.25, hertz, 0, 0.5, 20, 0.01}, {0.55, hertz, 0, 0.5, 20, 0.01}}}});
        settle();
    }
    /// Types `text` and Enter into the next dialog.
    void willEnter(const QString& text) {
        onNextDialog([text](QDialog& dialog) {
            // qWaitForWindowActive() is content with an active parent, which would take the Enter.
            QVERIFY(QTest::qWaitFor([&] { return QApplication::activeWindow() == &dialog; }));
            QTest::keyClicks(dialog.focusWidget(), text);
            QTest::keyClick(dialog.focusWidget(), Qt::Key_Return);
        });
    }
};

} // namespace

/// No key does harm that the user did not see.
class TestSafeKeys : public QObject {
    Q_OBJECT

private slots:
    void tabAfterAValueInUseOpensTheNextCell() {
        Annotator user;
        user.doubleClickCell(1, Annotator::sex);
        user.type("male");
        QVERIFY(QApplication::activePopupWidget() != nullptr);
        user.key(Qt::Key_Tab);
        user.type("2 poor");
        user.key(Qt::Key_Tab); // the last cell of a row leads to the first of the next
        user.type("robin");
        user.key(Qt::Key_Backtab, shift);
        QCOMPARE(user.field()->text(), "2 poor");
        user.type("dropped");
        user.key(Qt::Key_Escape);
        QCOMPARE(user.labels(), "wren,owl,robin,tit");
        QCOMPARE(user.cells(Annotator::quality), ",2 poor,,");
        user.press(Qt::Key_P);
        QCOMPARE(user.events().currentRow(), 0);
    }

    void tabStaysWithAnEventThatItsTextHasSortedElsewhere() {
        Annotator user;
        user.table().sortByColumn(Annotator::sex, Qt::AscendingOrder);
        user.doubleClickCell(0, Annotator::sex);
        user.type("unknown");
        user.key(Qt::Key_Tab);
        QCOMPARE(user.table().events().placeOf(0), 3);
        QCOMPARE(user.field()->y(), user.table().rowViewportPosition(3));
        user.type("poor");
        user.key(Qt::Key_Return);
        QCOMPARE(user.cells(Annotator::quality), "poor,,,");
    }

    void aFieldKeepsItsTextAndItsEventWhileTheRowsChange_data() {
        QTest::addColumn<bool>("inTable");
        QTest::newRow("table") << true;
        QTest::newRow("spectrogram") << false;
    }
    void aFieldKeepsItsTextAndItsEventWhileTheRowsChange() {
        QFETCH(const bool, inTable);
        Annotator user;
        inTable ? user.clickCell(1, EventsModel::Id) : user.click(user.main(), {1, 2000});
        user.press(Qt::Key_Return);
        user.type("spa");
        user.events().remove({0}, "a job");
        user.events().add({.time = {2.7, 2.8}, .score = 9, .status = Status::Candidate});
        user.table().sortByColumn(EventsModel::Begin, Qt::DescendingOrder);
        user.settle();
        user.type("rrow");
        user.key(Qt::Key_Return);
        QCOMPARE(user.labels(), "sparrow,wren,tit,");
        QCOMPARE(user.events().candidateRows().size(), 1U);
    }

    void enterOnARowOpensItsLabel() {
        Annotator user;
        user.clickCell(2, EventsModel::Begin);
        user.press(Qt::Key_Return);
        user.type("parrot");
        user.key(Qt::Key_Return);
        QCOMPARE(user.labels(), "wren,owl,parrot,tit");
        QVERIFY(user.events().at(2).time.low == 0.2 + 0.6 * 2);
    }

    void tabOnTheSpectrogramLabelsTheNextBox() {
        Annotator user;
        user.click(user.main(), {0.4, 2000});
        user.press(Qt::Key_Return);
        user.type("owl");
        user.key(Qt::Key_Tab);
        user.type("parrot");
        user.key(Qt::Key_Return);
        QCOMPARE(user.labels(), "owl,parrot,wren,tit");
    }

    void textWithNoFieldToTakeItRunsNoCommand_data() {
        QTest::addColumn<QString>("how");
        for (const char* how : {"filter", "nothing selected", "left the table", "other file"}) {
            QTest::newRow(how) << how;
        }
    }
    void textWithNoFieldToTakeItRunsNoCommand() {
        QFETCH(const QString, how);
        Annotator user;
        user.addCandidates({{.time = {2.7, 2.8}, .score = 9, .status = Status::Candidate}});
        if (how == "filter") {
            user.press(Qt::Key_F, ctrl);
            user.type("-x");
            user.key(Qt::Key_Tab);
            user.key(Qt::Key_Tab);
        } else if (how == "nothing selected") {
            user.press(Qt::Key_Return);
        } else {
            user.table().events().setFilter("-x", EventsModel::Kind::All);
            user.doubleClickCell(0, Annotator::sex);
            user.type("x");
            if (how == "other file") {
                user.window().project().show({1});
                user.settle();
                user.window().project().show({0});
                user.settle();
            } else {
                user.key(Qt::Key_Tab);
            }
            QCOMPARE(user.cells(Annotator::sex), "x,male,male,male,");
        }
        const int steps = user.events().history().index();
        const int current = user.events().currentRow();
        user.type("poor");
        user.press(Qt::Key_Backspace);
        QCOMPARE(user.events().history().index(), steps);
        QCOMPARE(user.events().currentRow(), current);
        CHECK_CONTAINS(user.status(), "Press Esc");
        user.press(Qt::Key_Escape);
        user.press(Qt::Key_P);
        QCOMPARE(user.events().currentRow(), 4);
    }

    void anEditOfManyChangesOnlyWhatWasTyped() {
        Annotator user;
        const int steps = user.events().history().index();
        user.press(Qt::Key_A, ctrl);
        user.willEnter("");
        user.press(Qt::Key_Return, ctrl);
        for (const bool inTable : {false, true}) {
            inTable ? user.table().setFocus() : user.main().setFocus();
            user.press(Qt::Key_Return);
            QCOMPARE(user.field()->placeholderText(), "They differ");
            user.key(Qt::Key_Return);
        }
        QCOMPARE(user.events().history().index(), steps);
        user.willEnter("jay");
        user.press(Qt::Key_Return, ctrl);
        QCOMPARE(user.labels(), "jay,jay,jay,jay");
        QCOMPARE(user.lastEdit(), "Edit events: 4 events changed");
    }

    void aDoubleClickEditsEverySelectedRow() {
        Annotator user;
        user.events().select({0, 1, 3}, 0);
        user.doubleClickCell(1, EventsModel::Label);
        user.type("owl"); // which that row has already
        user.key(Qt::Key_Tab);
        user.type("600");
        user.key(Qt::Key_Return);
        QCOMPARE(user.labels(), "owl,owl,wren,owl");
        QCOMPARE(user.cells(EventsModel::Low), "600,600,500,600");
        user.doubleClickCell(2, Annotator::sex);
        user.type("f");
        user.key(Qt::Key_Return);
        QCOMPARE(user.cells(Annotator::sex), "male,male,f,male");
    }

    void acceptAndRejectTouchOnlyCandidates_data() {
        QTest::addColumn<bool>("accept");
        QTest::newRow("A") << true;
        QTest::newRow("R") << false;
    }
    void acceptAndRejectTouchOnlyCandidates() {
        QFETCH(const bool, accept);
        const Qt::Key key = accept ? Qt::Key_A : Qt::Key_R;
        Annotator user;
        user.addCandidates({{.time = {0.65, 0.75}, .score = 9, .status = Status::Candidate},
                            {.time = {1.85, 1.95}, .score = 8, .status = Status::Candidate}});
        user.table().sortByColumn(EventsModel::Begin, Qt::AscendingOrder);
        user.press(Qt::Key_F6); // which goes to the first candidate
        user.press(Qt::Key_P);
        user.press(key);
        CHECK_CONTAINS(user.status(), "Select a candidate");
        QCOMPARE(user.events().size(), 6);
        user.press(Qt::Key_N);
        user.press(key);
        QVERIFY(user.events().shownEvent()->score == 8);
        for (int again = 0; again < 5; ++again) {
            user.press(key);
        }
        CHECK_CONTAINS(user.status(), "no candidate to judge");
        QCOMPARE(user.labels(), accept ? "wren,owl,wren,tit,," : "wren,owl,wren,tit");

        user.press(Qt::Key_Z, ctrl);
        user.press(Qt::Key_Z, ctrl);
        user.press(Qt::Key_A, ctrl);
        user.press(key);
        QCOMPARE(user.confirmedCount(), accept ? 6 : 4);
        QCOMPARE(user.lastEdit(), accept ? "Accept: 2 events changed" : "Reject: 2 events removed");
    }

    void aRightClickIsAboutTheThingUnderTheMouse() {
        Annotator user;
        user.addLine(1, 2000);
        user.click(user.main(), {0.4, 1000});
        QVERIFY(!user.rightClick({2.8, 1000}).contains("delete"));
        QVERIFY(user.rightClick({0.4, 1000}).contains("delete"));
        const QStringList onLine = user.rightClick({0.4, 2000});
        QVERIFY(onLine.contains("deleteTracks") && onLine.contains("splitTrack") &&
                !onLine.contains("delete"));
        QCOMPARE(user.workspace().tracks.selection(), std::vector{1});
        user.press(Qt::Key_Delete);
        QVERIFY(user.workspace().tracks.all().empty());
        QCOMPARE(user.events().size(), 4);
    }

    void aLargeEditSaysHowManyBesideAnUndoOfJustThatStep() {
        Annotator user;
        std::vector<Event> many(17996, {.time = {2.7, 2.8}});
        user.events().add(many, "paste");
        const QString count = QLocale().toString(18000);
        user.events().history().clear();
        user.settle();
        QCOMPARE(user.lastEdit(), "");
        const QRect before(user.main().mapToGlobal(QPoint()), user.main().size());
        user.press(Qt::Key_A, ctrl);
        user.press(Qt::Key_Delete);
        QCOMPARE(user.lastEdit(), "Delete: " + count + " events removed");
        QCOMPARE(QRect(user.main().mapToGlobal(QPoint()), user.main().size()), before);
        QTest::mouseClick(user.window().findChild<QToolButton*>("undoLastEdit"), Qt::LeftButton);
        QCOMPARE(user.events().size(), 18000);
        QCOMPARE(user.lastEdit(), "");

        user.press(Qt::Key_Delete);
        user.addLine(1, 2000); // the button would now undo this instead
        QCOMPARE(user.lastEdit(), "");
        user.events().add({.time = {1, 2}});
        user.addLine(2, 1000);
        user.window().project().remove({0});
        user.settle();
        QCOMPARE(user.lastEdit(),
                 "Remove recordings: 1 recording removed, 1 event removed, 2 tracks removed");
    }

    void leavingARecordingWithACellOpenEntersItsText() {
        Annotator user;
        std::vector<Event> more;
        for (int n = 20; n > 0; --n) {
            more.push_back({.time = {0.1 * n, 0.1 * n + 0.05}});
        }
        user.events().add(more, "draw");
        user.table().sortByColumn(EventsModel::Begin, Qt::AscendingOrder);
        user.press(Qt::Key_A, ctrl);
        user.doubleClickCell(20, EventsModel::Label);
        user.type("jay");
        QVERIFY(user.table().verticalScrollBar()->value() > 0);
        const QPoint over = user.pointAt(19, EventsModel::End);
        QCursor::setPos(user.window().mapToGlobal(over));
        QTest::mouseMove(user.window().windowHandle(), over);
        user.window().project().show({1});
        user.settle();
        QCOMPARE(user.table().events().rowCount(), 0);
        QCOMPARE(std::ranges::count(user.window().project().at(0).events, "jay", &Event::label),
                 24);
    }

    void anEditWhileAnotherRecordingComesUpLeavesTheRowsAsAnnounced() {
        Annotator user;
        user.events().select(0);
        QList<int> sizes;
        connect(
            &user.events(), &EventList::selectionChanged, this,
            [&] {
                user.window().project().edit(
                    {0}, "typing", [](ProjectRecording& recording) { recording.notes = "rain"; });
                sizes = {user.events().size(), user.table().events().rowCount()};
            },
            Qt::SingleShotConnection);
        user.window().project().show({1});
        user.settle();
        QCOMPARE(sizes, QList({4, 4}));
        QCOMPARE(user.table().events().rowCount(), 0);
    }
};

QTEST_MAIN(TestSafeKeys)
#include "test_safe_keys.moc"
