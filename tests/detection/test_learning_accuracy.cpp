// The learned detector on real recordings with published labels. The test reads the folders bats,
// bengalese_a, canary, fly, gibbon, mouse, warbler and zebra_adult of ../shared/data/labelled, and
// boobook and mixed of ../shared/data/season.

#include "core/base/region.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"

#include <QDir>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr qsizetype exampleCount = 5;
/// A detection matches a label if their times have at least this intersection over union.
constexpr double matchingIou = 0.3;

using Row = QMap<QString, QString>;

Interval timeOf(const Row& row) {
    return {row["begin_s"].toDouble(), row["end_s"].toDouble()};
}

/// Returns the labels of the recordings in order, each with the name of its file.
QList<Row> labelsOf(const QDir& folder, const QStringList& files) {
    QList<Row> labels;
    for (const QString& file : files) {
        const QString table = QFileInfo(file).completeBaseName() + ".events.csv";
        for (Row row : rowsOf(contentsOf(folder.filePath(table)).replace('\r', ""))) {
            row["file"] = file;
            labels << row;
        }
    }
    return labels;
}

QByteArray tableOf(const QList<Row>& rows) {
    QString table = rows.front().keys().join(',') + '\n';
    for (const Row& row : rows) {
        table += row.values().join(',') + '\n';
    }
    return table.toUtf8();
}

/// Pairs each detection with the free label that it overlaps most, and counts the pairs.
qsizetype countMatches(const QList<Row>& detections, QList<Row> labels) {
    const qsizetype labelCount = labels.size();
    for (const Row& detection : detections) {
        const Interval time = timeOf(detection);
        const auto iou = [&](const Row& label) {
            const double shared = time.clippedTo(timeOf(label)).size();
            return label["file"] == detection["file"]
                       ? shared / (time.size() + timeOf(label).size() - shared)
                       : 0;
        };
        const auto best = std::ranges::max_element(labels, {}, iou);
        if (best != labels.end() && iou(*best) >= matchingIou) {
            labels.erase(best);
        }
    }
    return labelCount - labels.size();
}

} // namespace

class TestLearningAccuracy : public QObject {
    Q_OBJECT

private slots:
    void fiveExamplesFindTheRest_data() {
        QTest::addColumn<QString>("set");
        QTest::addColumn<QStringList>("flags");
        QTest::addColumn<double>("floor");
        // Each floor is about 0.03 under the F1 that was measured with the shipped weights. Those
        // were fitted to these sets, so this guards against regressions and is no blind figure.
        const auto add = [](const char* set, const QString& band, double floor,
                            double completeFloor) {
            const QStringList flags = band.isEmpty() ? QStringList() : QStringList{"--band", band};
            QTest::addRow("%s", set) << QString(set) << flags << floor;
            QTest::addRow("%s --complete", set)
                << QString(set) << flags + QStringList{"--complete"} << completeFloor;
        };
        add("labelled/bats", "", 0.80, 0.84);
        add("labelled/bengalese_a", "500:10000", 0.97, 0.97);
        add("labelled/canary", "1000:10000", 0.93, 0.93);
        add("labelled/fly", "80:1000", 0.85, 0.85);
        add("labelled/gibbon", "", 0.78, 0.74);
        add("labelled/mouse", "30000:110000", 0.77, 0.77);
        add("labelled/warbler", "", 0.85, 0.85);
        add("labelled/zebra_adult", "500:10000", 0.60, 0.83);
        QTest::newRow("a rare owl") << "season/boobook" << QStringList() << 0.85;
        QTest::newRow("a rare rooster") << "season/mixed" << QStringList() << 0.75;
    }

    /// The first five labels are the examples, and only what begins after them is scored.
    void fiveExamplesFindTheRest() {
        REQUIRE_SHARED_DATA();
        QFETCH(QString, set);
        QFETCH(QStringList, flags);
        QFETCH(double, floor);
        const QDir folder(sharedFile(set));
        const QStringList all = folder.entryList({"*.flac", "*.ogg"}, QDir::Files, QDir::Name);
        QVERIFY2(!all.empty(), qPrintable("There is no recording in " + folder.path()));
        // Each file of bats holds another species, so each is learned and searched on its own.
        const qsizetype filesPerRun = set.endsWith("bats") ? 1 : all.size();

        qsizetype matches = 0;
        qsizetype detectionsAndLabels = 0;
        for (qsizetype first = 0; first < all.size(); first += filesPerRun) {
            const QStringList files = all.mid(first, filesPerRun);
            QList<Row> labels = labelsOf(folder, files);
            // The hermit's calls in those recordings are another task.
            labels.removeIf([](const Row& row) { return row["label"] == "hermit"; });
            QVERIFY(labels.size() > exampleCount);
            const QList<Row> examples = labels.first(exampleCount);
            const Scratch scratch;
            QStringList command{"detect", "--method", "learned", "--events",
                                scratch.write("examples.csv", tableOf(examples))};
            for (const QString& file : files) {
                command << folder.filePath(file);
            }
            const Outcome run = runCli(command + flags);
            QVERIFY2(run.status == 0, qPrintable(run.errors));
            QList<Row> detections = rowsOf(run.out);
            const auto isTooEarly = [&](const Row& row) {
                return std::pair(row["file"], timeOf(row).low) <
                       std::pair(examples.back()["file"], timeOf(examples.back()).high);
            };
            detections.removeIf(isTooEarly);
            labels.removeIf(isTooEarly);
            matches += countMatches(detections, labels);
            detectionsAndLabels += detections.size() + labels.size();
        }
        const double f1 =
            2 * static_cast<double>(matches) / static_cast<double>(detectionsAndLabels);
        qInfo("F1 is %.3f, and its floor is %.2f.", f1, floor);
        QVERIFY(f1 >= floor);
    }
};

QTEST_GUILESS_MAIN(TestLearningAccuracy)
#include "test_learning_accuracy.moc"
