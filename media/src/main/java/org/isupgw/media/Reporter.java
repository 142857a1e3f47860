package org.isupgw.media;

import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.isupgw.sdp.Media;

/**
 * Keeps, for every back end, the promises made to a {@link MediaConnection.Listener}: a task of its
 * own for each report, none that is out of date, and none after the end. Used on the call loop.
 */
public final class Reporter {
  private final Executor loop;
  private final MediaConnection.Listener listener;
  private int revision;
  private boolean failed;
  private boolean closed;

  public Reporter(Executor loop, MediaConnection.Listener listener) {
    this.loop = loop;
    this.listener = listener;
  }

  public ControlTap tap() {
    return listener.tap();
  }

  /** Whether the connection has failed or been closed. */
  public boolean ended() {
    return failed || closed;
  }

  /** Withdraws an outcome that has not been delivered yet, as newer settings are wanted. */
  public void modified() {
    revision++;
  }

  public void ready(Media local) {
    ready(local, () -> {});
  }

  /** {@code first} runs just before the listener hears of it, if it does. */
  public void ready(Media local, Runnable first) {
    tellOutcome(
        told -> {
          first.run();
          told.ready(local);
        });
  }

  public void failed(String reason) {
    if (ended()) {
      return;
    }
    failed = true;
    loop.execute(
        () -> {
          if (!closed) {
            listener.failed(reason);
          }
        });
  }

  public void faxDetected() {
    tell(MediaConnection.Listener::faxDetected);
  }

  public void changeRefused(String reason) {
    tellOutcome(told -> told.changeRefused(reason));
  }

  /** Only that of the latest settings is heard. */
  private void tellOutcome(Consumer<MediaConnection.Listener> outcome) {
    int reported = ++revision;
    tell(
        told -> {
          if (reported == revision) {
            outcome.accept(told);
          }
        });
  }

  void tell(Consumer<MediaConnection.Listener> news) {
    loop.execute(
        () -> {
          if (!ended()) {
            news.accept(listener);
          }
        });
  }

  public void closed() {
    closed = true;
  }
}
