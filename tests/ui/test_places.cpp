#include "core/analysis/energy_settings.h"
#include "tests/support/checks.h"
#include "tests/ui/annotating_steps.h"
#include "ui/features/detect/detect_runner.h"
#include "ui/frame/panels/label_check_table.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/command_search.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/header_bar.h"
#include "ui/frame/window/notice_bar.h"
#include "ui/frame/window/page_stack.h"
#include "ui/model/project_model.h"

#include <QComboBox>
#include <QLabel>
#include <QMenuBar>
#include <QPushButton>
#include <QTabBar>
#include <QTest>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

Place placeOf(Driver& user) {
    return *user.workspace().place;
}

void addCall(Driver& user, const QString& label = "song") {
    user.events().add({.time = {1, 1.5}, .lowHz = 1500, .highHz = 3500, .label = label});
    user.settle();
}

QString saveAndReopen(Driver& user) {
    const QString path = user.scratch.path("kept.chirpscope");
    user.window().store().saveAs(path);
    user.settle();
    user.restart();
    user.drop({path});
    return path;
}

void search(Driver& user, const QString& words) {
    user.press(Qt::Key_K, ctrl);
    user.type(words);
    user.press(Qt::Key_Return);
}

} // namespace

/// The four places, and what leads from one to another.
class TestPlaces : public QObject {
    Q_OBJECT

private slots:
    void theTabsOfResultsAreWholeOnEnteringIt() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.window().resize(1200, 768);
        user.goTo(Place::Annotate);
        user.goTo(Place::Results);
        const auto* tabs = user.window().findChild<PageStack*>()->findChild<QTabBar*>(
            QString(), Qt::FindDirectChildrenOnly);
        for (int index = 0; index < tabs->count(); ++index) {
            const int textWidth = tabs->fontMetrics().horizontalAdvance(tabs->tabText(index));
            QVERIFY(!tabs->isTabVisible(index) || tabs->tabRect(index).width() > textWidth);
        }
    }

    void aRecordingOpensInStudyAndAFolderInAnnotate() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        QVERIFY(placeOf(user) == Place::Study && user.pane(0).isVisible());
        user.drop({writeNight(user.scratch)});
        QVERIFY(placeOf(user) == Place::Annotate && !user.pane(0).isVisible());
        QVERIFY(user.main().plotRect().height() > 350);
    }

    void theFlagChoosesThePlace() {
        const Scratch scratch;
        const auto shot = [&](const QString& place) {
            const QString path = scratch.path(place + ".png");
            const int status = runProgram("chirpscope", {"--demo", "--place", place, "--size",
                                                         "1000x600", "--screenshot", path})
                                   .status;
            return std::pair(status, QImage(path));
        };
        const auto [status, results] = shot("results");
        QCOMPARE(status, 0);
        QVERIFY(results != shot("annotate").second);
        QCOMPARE(shot("elsewhere").first, 2);
    }

    void everyPlaceFitsASmallScreenAndTheSelectionAndFilterGoAlong() {
        Driver user;
        user.drop({writeNight(user.scratch)});
        addCall(user, "other");
        addCall(user);
        user.window().findChild<QLineEdit*>("filter")->setText("song");
        for (const Place place : allPlaces) {
            user.goTo(place);
            QVERIFY(placeOf(user) == place);
            QCOMPARE(user.window().size(), QSize(1366, 768));
            QCOMPARE(user.events().currentEvent()->label, "song");
            QCOMPARE(user.window().table().events().rowCount(), 1);
            QCOMPARE(user.events().listsAll(), place == Place::Results);
            QCOMPARE(user.main().isVisible(), place != Place::Results);
        }
        user.goTo(Place::Annotate);
        QVERIFY(!user.events().listsAll());
    }

    void tracingAndFindingMoreLeaveThePlaceAlone() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        addCall(user);
        const QRect picture = user.pane(1).geometry();
        user.trigger("findSimilar");
        user.trigger("tracksInEvent");
        QVERIFY(!user.workspace().tracks.all().empty());
        QVERIFY(placeOf(user) == Place::Study);
        QCOMPARE(user.pane(1).geometry(), picture);
    }

    void candidatesThatTheThresholdHidesAreOffered() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.events().add({.time = {1, 1.5}, .score = 0.2, .status = Status::Candidate});
        user.events().setThreshold(0.5);
        emit user.window().findChild<DetectRunner*>()->found(0, 0.2);
        QCOMPARE(user.window().table().events().rowCount(), 0);
        CHECK_CONTAINS(user.notice(), "weak candidates");
        user.window().findChild<NoticeBar*>()->findChild<QPushButton*>()->click();
        user.settle();
        QVERIFY(placeOf(user) == Place::Review);
        QCOMPARE(user.window().table().events().rowCount(), 1);
        QVERIFY(user.events().shownEvent()->score == 0.2);
    }

    void anAcceptedTileStaysWhereItIs() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        addCall(user);
        user.events().add({.time = {2, 2.5}, .score = 0.9, .status = Status::Candidate});
        user.events().add({.time = {3, 3.5}, .score = 0.8, .status = Status::Candidate});
        user.press(Qt::Key_F6);
        const EventsModel& table = user.window().table().events();
        QCOMPARE(table.shownRows(), (std::vector{1, 2, 0}));
        user.press(Qt::Key_A);
        QVERIFY(!user.events().at(2).isCandidate());
        QCOMPARE(table.shownRows(), (std::vector{1, 2, 0}));
    }

    void findListensInThePresetsBandUnlessAnotherWasTyped() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        SettingsGroup& settings = user.window().findChild<DetectRunner*>()->settings();
        const auto bandAfter = [&](std::optional<Interval> presetBand) {
            user.workspace().applyPreset({.name = "Mine", .band = presetBand});
            user.settle();
            return settings->band(detect_setting::band);
        };
        QVERIFY(bandAfter(Interval{1000, 5000}) == Interval(1000, 5000));
        QVERIFY(!bandAfter(std::nullopt));
        settings.set(Settings(*settings).set(detect_setting::band, "300:900"));
        QVERIFY(bandAfter(Interval{1000, 5000}) == Interval(300, 900));
    }

    void aPresetThatComesAlongToAnotherFolderSaysSo() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.workspace().applyPreset({.name = "Mine", .band = Interval{1000, 3000}});
        user.window().files().open(writeNight(user.scratch));
        user.settle();
        CHECK_CONTAINS(user.notice(), "still “Mine”, which shows 1 kHz to 3 kHz");
        user.window().findChild<NoticeBar*>()->findChild<QPushButton*>()->click();
        user.settle();
        QCOMPARE(user.workspace().preset->name, "Auto");
    }

    void oneMeasuringBandIsOnlyOfferedInAnotherFolder() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        SettingsGroup& measuring = user.workspace().measurementSettings;
        measuring.set(Settings(*measuring).set(energy_setting::band, "500:3000"));
        user.window().files().open(writeNight(user.scratch));
        user.settle();
        QVERIFY(!measuring->band(energy_setting::band));
        user.window().findChild<NoticeBar*>()->findChild<QPushButton*>()->click();
        QVERIFY(measuring->band(energy_setting::band) == Interval(500, 3000));
    }

    void aNoticeMovesNothing() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        const auto whereIsMain = [&] {
            return QRect(user.main().mapTo(&user.window(), QPoint()), user.main().size());
        };
        const QRect before = whereIsMain();
        emit user.workspace().noticed({.text = QString("A long notice. ").repeated(20)});
        user.settle();
        QVERIFY(!user.notice().isEmpty());
        QCOMPARE(whereIsMain(), before);
    }

    void noKeyChangesASelectionThatIsOutOfSight() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        addCall(user);
        user.events().accept({0}, "wren");
        user.events().accept({0}, "robin");
        user.trigger("summaryPage");
        const Project before = user.window().project().snapshot();
        for (const Qt::Key key : {Qt::Key_Delete, Qt::Key_1, Qt::Key_G, Qt::Key_R}) {
            user.press(key);
        }
        QVERIFY(user.window().project().snapshot().recordings == before.recordings);
    }

    void anOldProjectOpensInTheNearestPlace_data() {
        QTest::addColumn<QByteArray>("layout");
        QTest::addColumn<QString>("place");
        QTest::addColumn<QString>("page");
        QTest::newRow("everything") << QByteArray(R"({"hidden_parts": []})") << "study" << "events";
        QTest::newRow("annotate") << QByteArray(R"({"hidden_parts": ["panes"]})") << "annotate"
                                  << "events";
        QTest::newRow("study")
            << QByteArray(
                   R"({"hidden_parts": ["overview", "waveform", "table"], "parts": {"bottom_page": 5}})")
            << "study" << "events";
        QTest::newRow("review")
            << QByteArray(R"({"hidden_parts": ["panes"], "parts": {"bottom_page": 2}})") << "review"
            << "grid";
        QTest::newRow("summary") << QByteArray(R"({"parts": {"bottom_page": 5}})") << "results"
                                 << "counts";
        QTest::newRow("nonsense")
            << QByteArray(
                   R"({"places": {"place": 3, "study": {"page": "plot", "sizes": [[0, 0, 0], 7]}}})")
            << "study" << "events";
    }
    void anOldProjectOpensInTheNearestPlace() {
        QFETCH(const QByteArray, layout);
        Driver user;
        writeCalls(user.scratch);
        user.drop({user.scratch.write(
            "old.chirpscope",
            R"({"format": "chirpscope-project", "version": 2, "recordings": [{"path": "calls.wav"}], "layout": )" +
                layout + "}")});
        QTEST(keyOf(placeOf(user)), "place");
        QTEST(user.window().pages().current().key, "page");
        QVERIFY(user.window().pages().current().widget->height() > 60);
    }

    void choicesStayWithTheirProjectAndDoNotLeakIntoTheNext() {
        Driver user;
        user.drop({writeNight(user.scratch)});
        addCall(user);
        const auto box = [&](const char* name) {
            return user.window().findChild<QComboBox*>(name);
        };
        user.trigger("findSimilar");
        user.goTo(Place::Review);
        box("detectWhere")->setCurrentIndex(2);
        user.workspace().pinnedColumns.set({"total_energy"});
        user.window().table().setHiddenHeadings({"low_hz"});
        saveAndReopen(user);
        QVERIFY(placeOf(user) == Place::Review);
        QCOMPARE(box("detectWhere")->currentIndex(), 2);
        QCOMPARE(box("lookFor")->currentText(), "Only: song");
        QCOMPARE(*user.workspace().pinnedColumns, QStringList{"total_energy"});
        QCOMPARE(user.window().table().hiddenHeadings(), QStringList{"low_hz"});

        user.window().files().open(writeCalls(user.scratch));
        user.settle();
        user.goTo(Place::Review);
        QCOMPARE(box("detectWhere")->currentIndex(), 0);
        QVERIFY(!box("lookFor")->currentText().contains("song"));
        QCOMPARE(user.workspace().pinnedColumns->size(), 8);
        QVERIFY(user.window().table().hiddenHeadings().empty());
    }

    void withItsSoundMissingAProjectShowsAndExportsItsTable() {
        Driver user;
        const QString sound = writeCalls(user.scratch);
        user.drop({sound});
        addCall(user);
        const QString project = saveAndReopen(user);
        user.restart();
        QVERIFY(QFile::remove(sound));
        user.drop({project});
        QVERIFY(user.window().table().isVisible() &&
                user.window().table().events().rowCount() == 1);
        user.press(Qt::Key_2, Qt::AltModifier);
        QVERIFY(placeOf(user) == Place::Results);
        user.willChooseFile(user.scratch.path("out.csv"));
        user.trigger("exportEvents");
        CHECK_CONTAINS(contentsOf(user.scratch.path("out.csv")), "song");
    }

    void anExportIsOfferedInTheFolderOfTheLast() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        addCall(user);
        QDir().mkpath(user.scratch.path("paper"));
        user.willChooseFile(user.scratch.path("paper/events.csv"));
        user.trigger("exportEvents");
        user.trigger("plotPage");
        user.willChooseFile("plot.svg");
        user.trigger("exportPlot");
        CHECK_CONTAINS(contentsOf(user.scratch.path("paper/plot.svg")), "Box duration (s)");
    }

    void theSearchRunsACommandAndGoesToASetting() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        search(user, "log freq");
        QVERIFY(*user.workspace().logFrequency && user.main().hasFocus());
        search(user, "plca");
        QCOMPARE(user.pane(1).title(), "Coupled PLCA");
        search(user, "tonal shortest gap");
        QVERIFY(placeOf(user) == Place::Review);
        user.type("0.25");
        user.press(Qt::Key_Return);
        QCOMPARE(user.workspace().settingsOf("detect")->values().at("min-gap"), "0.25");
        search(user, "no such words");
        QVERIFY(user.events().size() == 0 && placeOf(user) == Place::Review);
    }

    void theSearchReachesEverySetting() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        const auto& searchField = *user.window().findChild<CommandSearch*>();
        QSet<QString> titles;
        for (const CommandSearch::Item& item : searchField.find({})) {
            QVERIFY2(!titles.contains(item.title), qPrintable(item.title));
            titles << item.title;
        }
        for (const SettingsForm* form : user.window().findChildren<SettingsForm*>()) {
            for (const auto& [setting, field] : form->fields()) {
                const QString title = form->accessibleName() + ": " + qs(setting->title);
                const auto found = searchField.find(title);
                std::ranges::find(found, title, &CommandSearch::Item::title)->run();
                QVERIFY2(field->isVisible(), qPrintable(title));
                while (QWidget* popup = QApplication::activePopupWidget()) {
                    popup->close();
                }
            }
        }
    }

    void theMenusAreShortAndNoKeyHasTwoMeanings() {
        Driver user;
        int entries = 0;
        for (const QMenu* menu : user.window().header().menus().findChildren<QMenu*>()) {
            QSet<QKeySequence> letters;
            for (const QAction* action : menu->actions()) {
                entries += action->isSeparator() ? 0 : 1;
                const QKeySequence letter = QKeySequence::mnemonic(action->text());
                QVERIFY2(letter.isEmpty() || !letters.contains(letter), qPrintable(action->text()));
                letters << letter;
            }
        }
        QVERIFY2(entries <= 100, qPrintable(QString::number(entries)));
        // Events and tracks are never selected together, so their commands may share keys.
        const QStringList forTracks{"deleteTracks", "labelCalls", "selectNoTracks"};
        QSet<QKeySequence> keys;
        for (const QAction* action : user.window().findChild<Commands*>()->all()) {
            for (const QKeySequence& key : action->shortcuts()) {
                QVERIFY2(!keys.contains(key) || forTracks.contains(action->objectName()),
                         qPrintable(action->text()));
                keys << key;
            }
        }
    }

    void reviewHasButtonsAnOrderAndAnEstimateForEachLabel() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        std::vector<Event> candidates;
        candidates.reserve(16);
        for (int n = 0; n < 16; ++n) {
            candidates.push_back({.time = {0.3 * n, 0.3 * n + 0.2},
                                  .lowHz = 1000,
                                  .highHz = 3000,
                                  .label = n < 12 ? "owl" : "frog",
                                  .score = 0.2 + 0.04 * n,
                                  .status = Status::Candidate});
        }
        user.addCandidates(candidates);
        user.goTo(Place::Review);
        const auto label = [&](const char* name) {
            return user.window().findChild<QLabel*>(name)->text();
        };
        auto* order = user.window().findChild<QComboBox*>("order");
        emit order->activated(order->findText("Lowest score first"));
        user.press(Qt::Key_N);
        for (const char* button : {"reject", "reject", "accept", "accept", "accept", "accept"}) {
            QTest::mouseClick(user.window().findChild<QPushButton*>(QString(button) + "Button"),
                              Qt::LeftButton);
            user.settle();
        }
        CHECK_CONTAINS(label("judged"), "4 accepted, 2 rejected, 10 to go");
        const auto* labels = user.window().findChild<QTableWidget*>("labelThresholds");
        QCOMPARE(labels->item(1, LabelCheckTable::Precision)->text(),
                 ""); // nothing is known of the frogs
        QCOMPARE(labels->item(2, LabelCheckTable::Right)->text(), "4/6");
        CHECK_CONTAINS(labels->item(2, LabelCheckTable::Precision)->text(), "%");
        user.events().remove({10, 11, 12, 13}, "delete");
        emit order->activated(order->findText("Highest score first"));
        QCOMPARE(user.events().at(user.window().table().events().shownRows().front()).score,
                 0.2 + 0.04 * 11);
    }

    void aRingSelectsOnlyThePointsWithinIt() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        for (const auto& [begin, low] :
             {std::pair{1.0, 1000.0}, {3.0, 3000.0}, {1.2, 2800.0}, {0.0, 0.0}, {5.0, 5000.0}}) {
            user.events().add({.time = {begin, begin + 0.1}, .lowHz = low, .highHz = 6000});
        }
        emit user.window().plotRequested("begin_s", "low_hz");
        user.settle();
        auto& canvas = *user.window().pages().current().widget->findChild<Canvas*>();
        const std::vector<Driver::Spot> ring{
            {0.6, 0.9}, {2.9, 3.4}, {3.4, 3.0}, {1.0, 0.5}}; // in s and kHz
        QTest::mousePress(&canvas, Qt::LeftButton, {}, Driver::pointOn(canvas, ring.front()));
        for (const Driver::Spot& spot : ring) {
            QTest::mouseMove(&canvas, Driver::pointOn(canvas, spot));
        }
        QTest::mouseRelease(&canvas, Qt::LeftButton, {}, Driver::pointOn(canvas, ring.back()));
        QCOMPARE(user.events().selectedRows(), std::vector({0, 1}));
    }
};

QTEST_MAIN(TestPlaces)
#include "test_places.moc"
