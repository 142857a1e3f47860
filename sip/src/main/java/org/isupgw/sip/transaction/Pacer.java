package org.isupgw.sip.transaction;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.transaction.PacedMessage.Kind;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** Passes each paced message through the window of its destination, and knows the farewells. */
final class Pacer {
  private record Destination(Flow.Transport transport, InetSocketAddress socket) {
    static Destination of(Flow flow) {
      return new Destination(flow.transport(), flow.remote());
    }
  }

  private final Scheduler clock;
  private final long capacity;
  private final Map<Destination, SendWindow> windows = new HashMap<>();

  /** Each with the timer at which it lingers. That has stopped once the listener knows of it. */
  private final Map<PacedMessage, Timer> farewells = new LinkedHashMap<>();

  private SavedFarewell.@Nullable Listener listener;
  private Consumer<Flow> unconfirmed = flow -> {};
  private int size;

  /** Beyond the capacity, messages do not wait but are sent at once. */
  Pacer(Scheduler clock, long capacity) {
    this.clock = clock;
    this.capacity = capacity;
  }

  void onFarewells(SavedFarewell.Listener next) {
    listener = next;
  }

  void onUnconfirmed(Consumer<Flow> next) {
    unconfirmed = next;
  }

  int farewellCount() {
    return farewells.size();
  }

  List<PacedMessage> farewells() {
    return List.copyOf(farewells.keySet());
  }

  /** Takes a new message. Its transaction must call {@link #over} once. */
  void add(PacedMessage message) {
    Timer lingering = admit(message);
    if (lingering == null) {
      return;
    }
    if (isWaiting(message)) {
      lingers(message);
    } else {
      lingering.start(SendWindow.T1, () -> lingers(message));
    }
  }

  /** Has the listener store a farewell that may not be sent yet, until the result is run. */
  Runnable owe(SavedFarewell farewell) {
    SavedFarewell.Listener store = listener;
    if (store == null) {
      return () -> {};
    }
    store.lingers(farewell);
    return () -> store.over(farewell);
  }

  /** Takes a farewell of an earlier process, which is stored already. */
  void adopt(PacedMessage message) {
    admit(message);
  }

  /** Sends it at once, if it still waits. */
  void hurry(PacedMessage message) {
    inWindow(message.flow, window -> window.hurry(message));
  }

  /** Its transaction's timer wants another copy sent. */
  void repeat(PacedMessage message) {
    SendWindow window = windows.get(Destination.of(message.flow));
    if (window == null) {
      message.sender.sendAgain();
    } else {
      window.repeat(message);
    }
  }

  void replied(PacedMessage message) {
    inWindow(message.flow, window -> window.replied(message));
  }

  void callBegun(Flow flow) {
    inWindow(flow, SendWindow::callBegun);
  }

  /** Forgets a message, which has {@code failed} if the peer was to confirm it and has not. */
  void over(PacedMessage message, boolean failed) {
    size--;
    inWindow(message.flow, window -> window.remove(message));
    Timer lingering = farewells.remove(message);
    if (lingering == null) {
      return;
    }
    if (!lingering.isRunning() && listener != null) {
      listener.over(message.saved());
    }
    lingering.stop();
    if (failed) {
      unconfirmed.accept(message.flow);
    }
  }

  /** Returns the timer of a farewell. */
  private @Nullable Timer admit(PacedMessage message) {
    size++;
    if (message.kind != Kind.PROBE) {
      farewells.put(message, new Timer(clock));
    }
    if (message.kind == Kind.REPLY || size > capacity) {
      message.sender.start();
    } else {
      windows
          .computeIfAbsent(Destination.of(message.flow), first -> new SendWindow(clock))
          .add(message);
    }
    return farewells.get(message);
  }

  private boolean isWaiting(PacedMessage message) {
    SendWindow window = windows.get(Destination.of(message.flow));
    return window != null && window.holds(message);
  }

  private void lingers(PacedMessage message) {
    if (listener != null) {
      listener.lingers(message.saved());
    }
  }

  private void inWindow(Flow flow, Consumer<SendWindow> action) {
    Destination destination = Destination.of(flow);
    SendWindow window = windows.get(destination);
    if (window != null) {
      action.accept(window);
      if (window.isIdle()) {
        windows.remove(destination, window);
      }
    }
  }
}
