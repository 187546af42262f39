#include "tests/support/checks.h"
#include "tests/ui/annotating_steps.h"
#include "ui/frame/panes/tier_strip.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/elision.h"
#include "ui/frame/window/notice_bar.h"
#include "ui/frame/window/page_length_box.h"
#include "ui/model/event_index.h"
#include "ui/model/project_model.h"

#include <QDialogButtonBox>
#include <QLineEdit>
#include <QPushButton>
#include <QTest>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

void addAttributes(Driver& user, const std::vector<std::pair<QString, QString>>& attributes) {
    user.onNextDialog([&](QDialog& dialog) {
        for (const auto& [name, values] : attributes) {
            dialog.findChild<QLineEdit*>("attributeName")->setText(name);
            dialog.findChild<QLineEdit*>("attributeValues")->setText(values);
            QTest::keyClick(dialog.findChild<QLineEdit*>("attributeValues"), Qt::Key_Return);
        }
        dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok)->click();
    });
    user.trigger("attributes");
}

void pressKeyOf(Driver& user, const QString& value) {
    const auto& listed = user.workspace().labels().attributeValues();
    user.press(static_cast<Qt::Key>(
        std::ranges::find(listed, value, &AttributeValue::value)->key.toUpper().at(0).unicode()));
}

void addCondition(Driver& user, const QString& column, const QString& relation,
                  const QString& value) {
    user.window().findChild<QPushButton*>("buildFilter")->click();
    auto* columns = user.window().findChild<QComboBox*>("filterColumn");
    columns->setCurrentText(column);
    emit columns->activated(columns->currentIndex());
    user.window().findChild<QComboBox*>("filterRelation")->setCurrentText(relation);
    user.window().findChild<QComboBox*>("filterValue")->setEditText(value);
    user.window().findChild<QPushButton*>("addCondition")->click();
    user.settle();
}

std::vector<int> rowsOnSpectrogram(Driver& user) {
    std::vector<int> rows;
    for (const auto& entry : user.events().index().boxes.entriesIn(1, {0, 100})) {
        rows.push_back(entry.row);
    }
    return rows;
}

} // namespace

/// Keys for labels and attributes, tiers, the filter, and going from file to file.
class TestQuickAnnotating : public QObject {
    Q_OBJECT

private slots:
    void aBoxWithALabelAndTwoAttributesTakesADragAndThreeKeys() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        user.workspace().document.edit("labels", [](Project& project) {
            addLabels(project.labels, {}, {{"wren"}, {"robin"}});
        });
        addAttributes(user, {{"sex", "male, female,male"}, {"quality", "good,poor"}});
        QCOMPARE(user.workspace().labels().attributeValues().size(), 4U);
        user.drag(user.main(), {3, 2000}, {3.5, 3000});

        user.drag(user.main(), {1, 2000}, {1.5, 4000});
        user.press(Qt::Key_2);
        pressKeyOf(user, "female");
        pressKeyOf(user, "poor");
        const Event event = user.events().at(1);
        QCOMPARE(event.label + event.extras["sex"] + event.extras["quality"], "robinfemalepoor");

        user.drag(user.main(), {2, 2000}, {2.5, 4000});
        QVERIFY(user.events().at(2).label == "robin" && user.events().at(2).extras.empty());
        user.events().select(0); // with attributes to come, a label's key stays on its event
        user.press(Qt::Key_1);
        QCOMPARE(user.events().currentRow(), 0);
    }

    void attributesAreSavedUndoneAndFollowTheirColumn() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        const auto listed = [&] { return user.workspace().labels().attributeValues(); };
        addAttributes(user, {{"sex", "male, female"}});
        const auto added = listed();
        user.events().changeColumn("sex", "Sex of caller");
        QCOMPARE(listed().at(1).column, "Sex of caller");
        user.events().changeColumn("Sex of caller", {});
        QVERIFY(listed().empty());
        user.events().history().setIndex(1);
        QVERIFY(listed() == added);

        user.window().store().saveAs(user.scratch.path("p.chirpscope"));
        user.settle();
        user.restart();
        user.drop({user.scratch.path("p.chirpscope")});
        QVERIFY(listed() == added);
    }

    void labelsGoOnWithinAFolderAndAreOnlyOfferedElsewhere() {
        Driver user;
        const QString night = writeNight(user.scratch);
        user.drop({night + "/A_20240531_235955.wav"});
        user.workspace().document.edit(
            "labels", [](Project& project) { addLabels(project.labels, {}, {{"owl"}}); });
        user.willChooseFile(user.scratch.path("owls.chirpscope"));
        user.press(Qt::Key_S, ctrl);
        user.window().files().open(night + "/A_20240531_235958.wav");
        user.settle();
        QCOMPARE(user.workspace().labels()->size(), 1U);
        user.window().files().open(writeCalls(user.scratch));
        user.settle();
        QVERIFY(user.workspace().labels()->empty());
        CHECK_CONTAINS(user.notice(), "the last project's labels");
        user.window().findChild<NoticeBar*>()->findChild<QPushButton*>()->click();
        QCOMPARE(user.workspace().labels()->at(0).name, "owl");
    }

    void eventsWithNoBandLieInTiersAndLeaveThePictureFree() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        auto& tiers = *user.window().findChild<TierStrip*>();
        QVERIFY(tiers.isHidden());
        user.drop(
            {user.scratch.write("calls.csv", "begin_s,end_s,label\n0,3,owl\n0,3,frog\n3,6,owl\n")});
        QVERIFY(tiers.isVisible() && rowsOnSpectrogram(user).empty());
        CHECK_CONTAINS(user.notice(), "no frequency limits");
        QVERIFY(tiers.barOf(1).top() > tiers.barOf(0).bottom());
        QCOMPARE(tiers.barOf(2).top(), tiers.barOf(0).top());

        user.click(user.main(), {1, 3000});
        QCOMPARE(user.events().currentRow(), EventList::noRow);
        QTest::mouseClick(&tiers, Qt::LeftButton, {}, tiers.barOf(1).center().toPoint());
        QCOMPARE(user.events().currentEvent()->label, "frog");
        const QPoint end(qRound(tiers.barOf(1).right()), qRound(tiers.barOf(1).center().y()));
        user.drag(tiers, end, {qRound(tiers.pointOf(2, 0).x()), end.y()});
        CHECK_NEAR(user.events().at(1).time.high, 2, 0.02);
        QVERIFY(!user.events().at(1).lowHz);
        user.drag(user.main(), {1, 2000}, {1.5, 4000}); // within the selected one
        QCOMPARE(rowsOnSpectrogram(user), std::vector{3});
    }

    void aFilterIsBuiltFromChoicesAndReachesTheSpectrogram() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        const QStringList labels{"Barn owl", "say \"hi\"", "frog", "Barn owl"};
        for (int n = 0; n < 4; ++n) {
            user.events().add({.time = {1.0 * n, n + 0.5},
                               .lowHz = 1000 + 500 * n,
                               .highHz = 4000,
                               .label = labels[n]});
        }
        addCondition(user, "Label", "is", "Barn owl");
        QCOMPARE(rowsOnSpectrogram(user), std::vector({0, 3}));
        user.click(user.main(), {2.2, 3000});
        QCOMPARE(user.events().currentRow(), EventList::noRow);
        addCondition(user, "Label", "is", "say \"hi\"");
        QCOMPARE(rowsOnSpectrogram(user), std::vector({0, 1, 3}));
        addCondition(user, "Low (kHz)", "is at least", "1,5");
        QCOMPARE(rowsOnSpectrogram(user), std::vector({1, 3}));
        user.events().remove({0}, "delete");
        QCOMPARE(rowsOnSpectrogram(user), std::vector({0, 2}));
        user.window().findChild<QLineEdit*>("filter")->clear();
        QCOMPARE(rowsOnSpectrogram(user).size(), 3U);
    }

    void theBandStaysFromFileToFileUnlessItWouldCutOffTheSound() {
        Driver user;
        constexpr int rate = 48000;
        QDir().mkpath(user.scratch.path("site"));
        for (const auto& [name, hertz] :
             {std::pair{"a", 6000}, {"b", 1500}, {"c", 18000}, {"d", 1500}}) {
            user.scratch.writeSound(
                QString("site/%1.wav").arg(name),
                {mixed(whiteNoise(3, rate, 0.002), sweep(0.4, rate, hertz, 500, 0.3), rate)}, rate);
        }
        user.drop({user.scratch.path("site")});
        const auto nextBand = [&] {
            user.trigger("nextRecording");
            return user.workspace().view.region().freq;
        };
        const Interval first = user.workspace().view.region().freq;
        QVERIFY(first.high < 18000 && nextBand() == first);
        const Interval widened = nextBand();
        QVERIFY(widened.contains(18200.0) && nextBand() == widened);
    }

    void theListOfRecordingsIsSearchedAndSteppingKeepsToWhatIsFound() {
        Driver user;
        user.drop({writeNight(user.scratch)});
        user.window().findChild<QLineEdit*>("fileSearch")->setText("a_ 0601");
        user.trigger("nextRecording");
        QCOMPARE(user.window().project().shown(), ProjectModel::Indices{2});
    }

    void aPageLengthIsTyped() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        QLineEdit& field = *user.window().findChild<PageLengthBox*>()->lineEdit();
        field.setFocus();
        field.selectAll();
        user.type("1500 ms");
        user.press(Qt::Key_Return);
        QVERIFY(user.workspace().view.region().time == Interval(0, 1.5));
        QVERIFY(user.main().hasFocus());
        QCOMPARE(typedDuration("1:30"), 90);
        QCOMPARE(typedDuration("2,5 min"), 150);
        for (const char* wrong : {"", "0", "soon", "5 kHz", "1::2"}) {
            QVERIFY2(!typedDuration(wrong), wrong);
        }
    }

    void aNameIsNotCutWhereItDiffersFromItsNeighbours() {
        const QFontMetrics metrics(QApplication::font());
        const int width = metrics.horizontalAdvance(QString(16, '0'));
        for (const QStringList& names :
             {QStringList{"SMA01234_20241003_200000.wav", "SMA01234_20241003_220000.wav",
                          "SMA01234_20241004_000000.wav"},
              {"Golden-crowned Kinglet", "Golden-crowned Sparrow", "Golden-crowned Warbler"},
              {"north_pond_recorder_night.wav", "south_pond_recorder_night.wav",
               "west_pond_recorder_night.wav"},
              {"project_alpha_site_07_left_channel.wav", "project_alpha_site_08_left_channel.wav",
               "project_alpha_site_09_left_channel.wav"}}) {
            QSet<QString> shown;
            for (const QString& name : names) {
                const QString cut = elidedAmong(name, names, metrics, width);
                QVERIFY2(metrics.horizontalAdvance(cut) <= width, qPrintable(cut));
                shown << cut;
            }
            QCOMPARE(shown.size(), names.size());
        }
    }
};

QTEST_MAIN(TestQuickAnnotating)
#include "test_quick_annotating.moc"
