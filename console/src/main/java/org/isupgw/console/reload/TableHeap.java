package org.isupgw.console.reload;

import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.InputFile;
import org.isupgw.config.PortabilityTable;
import org.isupgw.config.ScreeningConfig;
import org.isupgw.runtime.Heap;

/**
 * Whether the heap has room to read all tables a second time. Each kind has a bound of its own, but
 * together they can fit just once, and a full heap ends the process.
 */
final class TableHeap {
  private static final int OCTETS_PER_ROUTE = 280;
  private static final int OCTETS_PER_PRICE = 110;
  private static final int OCTETS_PER_BAND = 230;
  private static final int OCTETS_PER_SCREENED = 20;
  private static final int OCTETS_PER_PORTED = 8;

  /** Two sets, and a third for the calls and for what reading takes. */
  private static final int SHARES = 3;

  private TableHeap() {}

  /** A line for the operator, if no reload can follow this configuration. */
  static Optional<String> shortage(Config config, Heap heap) {
    long octets = estimate(config);
    String text =
        "The tables take about %d MB, so the heap has no room to read them again. Until -Xmx in"
            + " JAVA_OPTS is at least %dm, a change needs a restart.";
    return octets * SHARES <= heap.octets()
        ? Optional.empty()
        : Optional.of(text.formatted(octets >> 20, ((octets * (SHARES + 1)) >> 20) + 1));
  }

  private static long estimate(Config config) {
    ScreeningConfig screening = config.screening();
    long screened =
        Stream.concat(
                screening.lists().stream(),
                screening.callingNumbers().values().stream().flatMap(it -> it.lists().stream()))
            .map(ScreeningConfig.ScreeningList::table)
            .distinct()
            .mapToLong(table -> table.size())
            .sum();
    long prices =
        config.routing().priced().stream()
            .mapToLong(to -> config.routing().prices(to).size())
            .sum();
    long ported = config.portability().map(PortabilityTable::size).orElse(0);
    return (long) config.routes().size() * OCTETS_PER_ROUTE
        + prices * OCTETS_PER_PRICE
        + (long) config.charging().bandRows() * OCTETS_PER_BAND
        + screened * OCTETS_PER_SCREENED
        + ported * OCTETS_PER_PORTED
        + config.source().tables().values().stream().mapToLong(InputFile::compressedSize).sum();
  }
}
