/** The files of drafts. They are in IndexedDB, since localStorage holds only a few megabytes of text. */

const STORE = "files";

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("ldpm-drafts");
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(new Error("The browser's database cannot be opened."));
  });
}

async function transact<T>(mode: IDBTransactionMode, ask: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  const database = await openDatabase();
  try {
    const transaction = database.transaction(STORE, mode);
    const request = ask(transaction.objectStore(STORE));
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(new Error("The browser's database has refused."));
    });
  } finally {
    database.close();
  }
}

/** Contents by their ids; none if the database fails. */
export async function readContents(key: string): Promise<ReadonlyMap<unknown, unknown>> {
  const stored = await transact<unknown>("readonly", (store) => store.get(key)).catch(() => undefined);
  return stored instanceof Map ? stored : new Map();
}

export async function writeContents(key: string, contents: ReadonlyMap<string, Blob>): Promise<void> {
  await transact("readwrite", (store) => store.put(contents, key));
}

export async function removeContents(key: string): Promise<void> {
  await transact("readwrite", (store) => store.delete(key)).catch(() => undefined);
}
