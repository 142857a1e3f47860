package org.isupgw.gateway.flow;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.call.core.IsupSide;
import org.isupgw.inap.dialogue.Transcript;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.Operation;
import org.isupgw.isup.Octets;
import org.isupgw.lab.scp.ScpDialogue;
import org.isupgw.lab.scp.TestScp;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;

/** The SCP of a {@link Run}, and the way to it. */
final class RandomScp {
  static final Spc POINT_CODE = new Spc(500);

  private final Weather weather;
  private final InWitness witness;
  private final RandomOperations lots;
  private final RandomServices services;
  private final TestScp scp;
  private final Weather.Way in;
  private final Weather.Way out;

  /** Null while no process has the route. */
  private MtpUser gateway;

  /** The dialogues that an earlier process had. */
  private final List<ScpDialogue> orphans = new ArrayList<>();

  private boolean routeUp = true;
  private boolean prohibited;

  RandomScp(Weather weather, InWitness witness) {
    this.weather = weather;
    this.witness = witness;
    lots = new RandomOperations(weather);
    services = new RandomServices(weather, lots);
    scp = new TestScp(POINT_CODE, new Spc(100), weather.clock, this::send, () -> {}).runs(services);
    boolean keepsOrder = !weather.lossy || weather.chance(70);
    in = weather.new Way("SCCP", "gateway > scp1", keepsOrder, false);
    out = weather.new Way("SCCP", "scp1 > gateway", keepsOrder, false);
  }

  void connect(IsupSide side) {
    gateway = side.at(FakeExchange.HOME);
    orphans.removeIf(dialogue -> !dialogue.isOpen());
    orphans.addAll(services.joined);
    if (routeUp) {
      gateway.resume(POINT_CODE);
    }
  }

  void disconnect() {
    gateway = null;
  }

  boolean take(Msu msu) {
    weather.sent(msu.data());
    witness.sent(msu);
    if (isLinked()) {
      in.carry(() -> label(msu), () -> scp.take(msu));
    }
    return isLinked();
  }

  void act() {
    services.joined.removeIf(dialogue -> !dialogue.isOpen());
    int roll = weather.random.nextInt(20);
    if (roll < 2) {
      scp.usesDialoguePortion(weather.chance(70));
      scp.begins(services.initiated().toArray(Operation[]::new));
    } else if (roll == 2) {
      scp.begins(weather.chance(50) ? lots.gap() : lots.filter());
    } else if (roll == 3 && weather.chance(30)) {
      scp.begins(lots.any(), lots.any());
    } else if (!services.joined.isEmpty()) {
      services.interfere(weather.oneOf(services.joined));
    }
  }

  void disturb() {
    switch (weather.random.nextInt(weather.lossy ? 5 : 1)) {
      case 0 -> {
        weather.happen("SCP restarts", "");
        scp.forgetsAll();
      }
      case 1 -> {
        weather.happen("SCP prohibited", "");
        prohibited = true;
        scp.announces(false);
      }
      case 2 -> {
        weather.happen("congestion", POINT_CODE);
        if (gateway != null) {
          gateway.congested(POINT_CODE);
        }
      }
      default -> setRouteUp(false);
    }
  }

  void mend() {
    setRouteUp(true);
    if (prohibited) {
      prohibited = false;
      scp.announces(true);
    }
  }

  /** Takes back the gaps and filters that would not soon end by themselves. */
  void liftControls() {
    witness.removals().forEach(scp::begins);
  }

  /** Finds out, as an SCP does in time, which dialogues have ended with their process. */
  void testOrphans() {
    orphans.stream()
        .distinct()
        .filter(ScpDialogue::isOpen)
        .forEach(each -> each.continues(new ActivityTest()));
    orphans.clear();
  }

  /** Without losses, the SCP hears of the end of each dialogue that it has answered. */
  void assertNoDialogue() {
    long open = services.joined.stream().filter(ScpDialogue::isOpen).count();
    Check.DIALOGUES.that(weather.lossy || open == 0, "", open + " are left at the SCP");
  }

  private boolean isLinked() {
    return routeUp && gateway != null;
  }

  private void setRouteUp(boolean up) {
    if (up != routeUp) {
      routeUp = up;
      weather.happen(up ? "SCP route up" : "SCP route down", "");
      if (isLinked()) {
        gateway.resume(POINT_CODE);
      } else if (gateway != null) {
        gateway.pause(POINT_CODE);
      }
    }
  }

  private void send(Msu whole) {
    if (isLinked()) {
      MtpUser to = gateway;
      boolean garbles = weather.chance(weather.faultPercent);
      Msu msu = garbles ? garbled(whole) : whole;
      if (garbles) {
        List.of(whole, msu).forEach(witness::garbled);
      }
      out.carry(
          () -> label(msu),
          () -> {
            if (gateway == to) {
              witness.delivered(msu);
              to.transfer(msu);
            }
          });
    }
  }

  /** One octet is changed; mostly a late one, so that the message still finds its dialogue. */
  private Msu garbled(Msu msu) {
    weather.count("SCCP garbled");
    byte[] data = msu.data().clone();
    int reach = weather.chance(70) ? data.length / 3 : data.length;
    int flipped = weather.oneOf(List.of(0x01, 0x02, 0x04, 0x20, 0x80, 0xFF));
    data[data.length - 1 - weather.random.nextInt(reach)] ^= (byte) flipped;
    return new Msu(msu.opc(), msu.dpc(), msu.serviceIndicator(), 2, msu.sls(), data);
  }

  private static String label(Msu msu) {
    Octets octets = Octets.copyOf(msu.data());
    return Transcript.of(octets).label() + " " + octets;
  }
}
