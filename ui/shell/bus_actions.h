#pragma once

#include "core/runtime/document.h"
#include "core/runtime/runtime.h"

class QMenu;

namespace rtulab::ui {

class Banner;
class PageStack;

/// The Bus menu: it adds, renames and removes buses, and starts and stops all of them.
class BusActions final : public QObject {
    Q_OBJECT
public:
    BusActions(Document& document, Runtime& runtime, PageStack& pages, Banner& banner);

    void addTo(QMenu& menu);
    /// And shows its page. False if that is refused, which the banner then explains.
    bool addBus(Role role);

private:
    const RunningBus* currentBus() const;
    void rename();
    void remove();
    void startAll();

    Document& document_;
    Runtime& runtime_;
    PageStack& pages_;
    Banner& banner_;
};

} // namespace rtulab::ui
