// CaDiCaL's helper for programs that print something when a signal ends them.

#ifndef NEUROGLUE_CADICAL_SIGNAL_HPP
#define NEUROGLUE_CADICAL_SIGNAL_HPP

#include <csignal>
#include <unistd.h>

#include "neuroglue_prefix.h"

NEUROGLUE_OPEN_CADICAL

class Handler {
public:
    virtual ~Handler() {}
    // Called once. The signal then does what it would have done without the handler.
    virtual void catch_signal(int sig) = 0;
    // The program goes on after this one.
    virtual void catch_alarm() { catch_signal(SIGALRM); }
};

class Signal {
public:
    static void set(Handler *handler) {
        receiver() = handler;
        for (Slot &slot : slots())
            if (slot.number != SIGALRM) take(slot);
    }

    static void reset() {
        receiver() = nullptr;
        for (Slot &slot : slots()) give_back(slot);
    }

    static void alarm(int seconds) {
        take(slots()[0]);
        ::alarm(static_cast<unsigned>(seconds));
    }

    static void reset_alarm() { give_back(slots()[0]); }

    static const char *name(int sig) {
        for (const Slot &slot : slots())
            if (slot.number == sig) return slot.name;
        return "UNKNOWN";
    }

private:
    struct Slot {
        int number;
        const char *name;
        bool is_taken;
        void (*before)(int);
    };

    using Slots = Slot[5];

    static Slots &slots() {
        static Slots all = {{SIGALRM, "SIGALRM", false, nullptr}, {SIGABRT, "SIGABRT", false, nullptr},
                            {SIGINT, "SIGINT", false, nullptr},   {SIGSEGV, "SIGSEGV", false, nullptr},
                            {SIGTERM, "SIGTERM", false, nullptr}};
        return all;
    }

    static Handler *&receiver() {
        static Handler *handler = nullptr;
        return handler;
    }

    static void take(Slot &slot) {
        if (!slot.is_taken) slot.before = std::signal(slot.number, arrive);
        slot.is_taken = true;
    }

    static void give_back(Slot &slot) {
        if (!slot.is_taken) return;
        if (slot.number == SIGALRM) ::alarm(0);
        std::signal(slot.number, slot.before);
        slot.is_taken = false;
    }

    static void arrive(int sig) {
        Handler *const handler = receiver();
        if (sig == SIGALRM) {
            reset_alarm();
            if (handler) handler->catch_alarm();
        } else {
            reset();
            if (handler) handler->catch_signal(sig);
            std::raise(sig);
        }
    }
};

NEUROGLUE_CLOSE_CADICAL

#endif
