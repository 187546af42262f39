#pragma once

#include <QLineEdit>
#include <QPointer>

#include <functional>

class QTreeWidget;

namespace chirpscope::ui {

class Commands;
class MainWindow;

/// A field that finds any command or setting by the words of its name or of its help. Enter runs
/// the command, or goes to the setting.
class CommandSearch : public QLineEdit {
    Q_OBJECT

public:
    CommandSearch(MainWindow& window, Commands& commands);

    struct Item {
        QString title;
        /// Its key, or why it cannot be run now.
        QString note{};
        QString help{};
        /// Empty if it cannot be run now.
        std::function<void()> run{};
    };
    /// Those that have every word of `query`, the likeliest first.
    std::vector<Item> find(const QString& query) const;

protected:
    bool event(QEvent* event) override;

private:
    std::vector<Item> everything() const;
    void list();
    bool takeKey(const QKeyEvent& key);
    /// Empties the field, and gives the keys back to whatever had them.
    void leave();
    void run(int row);

    MainWindow& window_;
    Commands& commands_;
    QTreeWidget* results_;
    std::vector<Item> found_;
    QPointer<QWidget> hadKeys_;
};

} // namespace chirpscope::ui
