#pragma once

#include "core/tables/recovery.h"
#include "ui/model/job.h"

#include <QTimer>

namespace chirpscope::ui {

class MainWindow;

/// The project on disk: opening and saving its file, and keeping unsaved work safe from a crash.
/// All reading and writing is done on other threads.
class ProjectStore : public QObject {
    Q_OBJECT

public:
    /// Called after a command has succeeded.
    using Then = std::function<void()>;
    /// What a fresh project takes over from the last.
    enum class Keep : std::uint8_t { Nothing, Settings, SettingsAndLabels };

    explicit ProjectStore(MainWindow& window);

    /// Labels that startAfresh() never keeps: those that came with the demo.
    QStringList passingLabels;

    /// Empty until the project has been saved.
    const QString& path() const { return path_; }
    /// Whether closing now would lose anything.
    bool isModified() const;

    /// Calls `then` at once if nothing would be lost, else after the user has saved or agreed to
    /// lose it.
    void confirmLeaving(const Then& then);
    /// Starts a project with no file, without asking.
    void startAfresh(Keep keep);
    /// A project of nothing but the labels and attributes that the next one may take over.
    [[nodiscard]] Project labelsToPassOn() const;
    /// Whether the label list has been edited by itself, and is in no file.
    [[nodiscard]] bool hasUnsavedLabels() const { return labelsEdited_ && path_.isEmpty(); }
    void open(const QString& path, const Then& then = {});
    void save(const Then& then = {});
    void chooseSaveAs(const Then& then = {});
    /// Replaces whatever is at `path`, but for a project of a later version.
    void saveAs(const QString& path, const Then& then = {});

    /// Offers each piece of work that a crash has left. Calls `otherwise` if none is taken up.
    void offerRecovery(const Then& otherwise);
    /// Removes the copy of the unsaved work, when the user has given that up.
    void abandon();

signals:
    /// The path, or whether the project is modified, may have changed.
    void stateChanged();
    /// The project has been read from or written to `path`.
    void used(const QString& path);

private:
    Project whole() const;
    void adopt(LoadedProject loaded, bool modified, const Then& then);
    void write(const QString& path, const std::optional<QByteArray>& stamp, const Then& then);
    void resolveConflict(const QString& path, const Then& then);
    void offer(std::vector<Recovery> left, const Then& otherwise);
    void noteChange();
    void protect();

    MainWindow& window_;
    QString path_;
    QByteArray stamp_;
    /// Changes that the undo history does not know of.
    bool edited_ = false;
    /// The label list has been edited by itself. Without a project that is no reason to ask about
    /// saving, since the list goes on to the next recording, but it is worth recovering.
    bool labelsEdited_ = false;
    /// Recovered work is in no file, whatever the rest says.
    bool recovered_ = false;
    /// Counts changes, to tell whether a save has been overtaken.
    std::uint64_t revision_ = 0;
    /// What waits for the save under way.
    Then afterSave_;
    QTimer protectSoon_;
    Job readJob_;
    Job saveJob_;
    Job handOverJob_;
    std::shared_ptr<RecoveryWriter> recovery_;
};

} // namespace chirpscope::ui
