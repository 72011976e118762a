// The loops of the libraries that keep each field in an array indexed by entity. Each takes the
// components, and goes through `ownCode`.

/** Over consecutive entities. */
export const rangeLoops = {
  double:
    ({ value }) =>
    (start, end) => {
      for (let e = start; e < end; e++) value[e] = (value[e] << 1) | (value[e] >>> 31);
    },
  swap:
    ({ value: a }, { value: b }) =>
    (start, end) => {
      for (let e = start; e < end; e++) {
        const held = a[e];
        a[e] = b[e];
        b[e] = held;
      }
    },
  move:
    ({ x, y }, { x: vx, y: vy }) =>
    (start, end) => {
      for (let e = start; e < end; e++) {
        x[e] += vx[e] * (1 / 64);
        y[e] += vy[e] * (1 / 64);
      }
    },
};

/** Over the first `count` entities of an array. */
export const listLoops = {
  double:
    ({ value }) =>
    (ids, count) => {
      for (let i = 0; i < count; i++) {
        const e = ids[i];
        value[e] = (value[e] << 1) | (value[e] >>> 31);
      }
    },
  swap:
    ({ value: a }, { value: b }) =>
    (ids, count) => {
      for (let i = 0; i < count; i++) {
        const e = ids[i];
        const held = a[e];
        a[e] = b[e];
        b[e] = held;
      }
    },
  move:
    ({ x, y }, { x: vx, y: vy }) =>
    (ids, count) => {
      for (let i = 0; i < count; i++) {
        const e = ids[i];
        x[e] += vx[e] * (1 / 64);
        y[e] += vy[e] * (1 / 64);
      }
    },
  read:
    ({ y }) =>
    (ids, count) => {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += y[ids[i]];
      return sum;
    },
};
