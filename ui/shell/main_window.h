#pragma once

#include <QMainWindow>
#include <QTimer>

class QLabel;
class QListWidget;
class QStackedWidget;

namespace rtulab::ui {

class BusPage;
class LearnPage;
class MasterPage;
class SlavePage;

class MainWindow final : public QMainWindow {
    Q_OBJECT
public:
    MainWindow();

    /// An emulated sensor on the virtual bus, with the master polling it.
    void startDemo();

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addPage(QWidget* page, const QString& title, const QString& purpose);
    void showPage(QWidget* page);
    QWidget* makeWelcome();
    void makeMenus();
    void updateStatus();
    std::vector<BusPage*> busPages() const;

    QListWidget* navigation_;
    QStackedWidget* pages_;
    MasterPage* master_;
    SlavePage* slave_;
    LearnPage* learn_;
    QWidget* welcome_;
    QLabel* status_;
    QTimer statusTimer_;
};

/// Sets what the whole program shares: its name, style, theme and translator. Call once, before any window exists.
void prepareApplication();

} // namespace rtulab::ui
