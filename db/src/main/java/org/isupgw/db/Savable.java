package org.isupgw.db;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** An immutable value that the journal carries to the next process. */
public interface Savable {
  /**
   * Called on the journal's thread, perhaps several times: the journal keeps the value and not its
   * JSON. The result is the same each time, and holds no JSON null.
   */
  ObjectNode toJson();
}
