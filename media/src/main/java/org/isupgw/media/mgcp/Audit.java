package org.isupgw.media.mgcp;

import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import org.isupgw.media.control.Requests.Patience;
import org.isupgw.media.control.Timer;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/** Learns by AuditEndpoint whether the gateway is there. Any response, even an error, shows it. */
final class Audit implements Transactions.Outcome {
  private final MgcpSettings settings;
  private final Transactions transactions;
  private final Timer timer;
  private final Consumer<Boolean> onChange;
  private final Runnable onAnswer;
  private boolean up;
  private boolean underWay;
  private boolean heardLate;

  Audit(
      MgcpSettings settings,
      Transactions transactions,
      ScheduledExecutorService loop,
      Consumer<Boolean> onChange,
      Runnable onAnswer) {
    this.onAnswer = onAnswer;
    this.settings = settings;
    this.transactions = transactions;
    this.onChange = onChange;
    timer = new Timer(loop);
  }

  boolean isUp() {
    return up;
  }

  /** Audits now, unless an audit is under way. */
  void now() {
    if (!underWay) {
      underWay = true;
      heardLate = false;
      timer.stop();
      Patience patience = up ? Patience.NORMAL : Patience.ONE_SECOND;
      Command audit = Command.of("AUEP", settings.auditEndpoint());
      transactions.send(up ? transactions.acknowledging(audit) : audit, patience, this);
    }
  }

  void stop() {
    up = false;
    timer.stop();
  }

  @Override
  public void answered(Response response) {
    underWay = false;
    timer.start(settings.auditInterval().toMillis(), this::now);
    become(true);
    onAnswer.run();
  }

  @Override
  public void unanswered() {
    underWay = false;
    become(heardLate);
    now();
  }

  @Override
  public void answeredLate(Response response) {
    // A slow gateway is there all the same, whatever becomes of the audit now under way.
    heardLate = true;
    become(true);
  }

  private void become(boolean state) {
    if (up != state) {
      up = state;
      onChange.accept(state);
    }
  }
}
