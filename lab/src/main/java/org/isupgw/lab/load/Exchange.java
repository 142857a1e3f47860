package org.isupgw.lab.load;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;

/** Joins the trunks of one point code to its links, whose thread works on them directly. */
final class Exchange implements MtpUser, AutoCloseable {
  private static final int NATIONAL = 2;

  private final Spc own;
  private final Calls calls;
  private final Mtp mtp;
  private final Map<Spc, Trunk> trunks = new LinkedHashMap<>();

  Exchange(Site.Exchange settings, Calls calls) {
    this.calls = calls;
    own = settings.pointCode();
    mtp = new Mtp(own, NATIONAL, Set.copyOf(settings.gateways()), settings.links(), this);
    for (Spc gateway : settings.gateways()) {
      boolean higher = own.value() > gateway.value();
      trunks.put(gateway, new Trunk(settings.cics(), higher, calls, data -> send(gateway, data)));
    }
  }

  void start() throws IOException {
    mtp.start();
  }

  Collection<Trunk> trunks() {
    return trunks.values();
  }

  @Override
  public void transfer(Msu msu) {
    if (msu.serviceIndicator() == Msu.ISUP) {
      with(msu.opc(), trunk -> trunk.receive(msu.data()));
    }
  }

  @Override
  public void resume(Spc destination) {
    with(destination, trunk -> trunk.reachable(true));
  }

  @Override
  public void pause(Spc destination) {
    with(destination, trunk -> trunk.reachable(false));
  }

  @Override
  public void close() {
    mtp.close();
  }

  private boolean send(Spc gateway, byte[] octets) {
    return mtp.transfer(new Msu(own, gateway, Msu.ISUP, NATIONAL, octets[0] & 0x0F, octets));
  }

  private void with(Spc gateway, Consumer<Trunk> action) {
    Trunk trunk = trunks.get(gateway);
    if (trunk != null) {
      synchronized (calls) {
        action.accept(trunk);
      }
    }
  }
}
