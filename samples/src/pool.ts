// A connection goes back to the pool on success. After a failure its state is unknown, so it is destroyed.
class Pool {
  private readonly idle: number[] = [];
  private opened = 0;

  acquire(): number {
    return this.idle.pop() ?? ++this.opened;
  }

  release(connection: number): void {
    console.log(`released connection ${connection}`);
    this.idle.push(connection);
  }

  destroy(connection: number): void {
    console.log(`destroyed connection ${connection}`);
  }
}

function query(pool: Pool, sql: string): string {
  const connection = pool.acquire();
  /** @scopeSuccess */ pool.release(connection);
  /** @scopeFailure */ pool.destroy(connection);
  if (!sql.startsWith("select")) throw new Error(`cannot run ${sql}`);
  return `ran ${sql}`;
}

const pool = new Pool();
for (const sql of ["select 1", "nonsense", "select 2"]) {
  try {
    console.log(query(pool, sql));
  } catch (error) {
    console.log(String(error));
  }
}
