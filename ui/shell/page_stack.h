#pragma once

#include "core/runtime/document.h"
#include "core/runtime/runtime.h"
#include "ui/shell/preferences.h"

#include <QWidget>

#include <map>

class QComboBox;
class QListWidget;
class QStackedWidget;

namespace rtulab::ui {

class BusPage;
class LearnPage;
class MasterPage;
class ScanPage;

/// The list of pages and the page that is chosen in it: one for each bus of the workspace, then Scan and Learn.
class PageStack final : public QWidget {
    Q_OBJECT
public:
    /// The banner goes above the pages.
    PageStack(Document& document, Runtime& runtime, const UserFolders& folders, QWidget* banner);
    ~PageStack() override;

    /// The page of a bus, or the Scan page of one; null on any other page.
    BusPage* currentBusPage() const;
    bool showsLearn() const;
    LearnPage& learn() const { return *learn_; }
    /// The page of that role that was shown last, or else the first; null if there is none.
    BusPage* latestPage(Role role) const;

    void showBus(BusId bus);
    void showLearn();
    void showRow(int row);
    QStringList titles() const;
    /// Marks each bus in the list as running, paused or failing.
    void showHealth();
    void saveSplitters() const;

signals:
    /// For the Scan pages too.
    void pageAdded(rtulab::ui::BusPage& page);
    void currentChanged();

private:
    void addPage(RunningBus& bus);
    void removePage(const RunningBus& bus);
    void followDocument(Document::Change change);
    void listPages();
    void showChosenPage();
    void showScanPage();
    void raise(QWidget* page);
    MasterPage* latestMaster() const;

    Document& document_;
    Runtime& runtime_;
    UserFolders folders_;
    Preferences preferences_;
    QListWidget* list_;
    QStackedWidget* stack_;
    LearnPage* learn_;
    /// Holds the choice of bus, and the Scan page of that bus.
    QWidget* scanArea_;
    QWidget* scanChoice_ = nullptr;
    QComboBox* scanBus_;
    QStackedWidget* scanStack_;
    std::map<BusId, BusPage*> pages_;
    /// Made when first shown.
    std::map<BusId, ScanPage*> scanPages_;
    std::map<Role, BusId> latest_;
    /// The buses as they are listed.
    std::vector<Bus> listed_;
};

} // namespace rtulab::ui
