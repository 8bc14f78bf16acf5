/** The address of the server's picture without its words or its background. */
export function barePicture(svg: string): string {
  const { documentElement: root } = new DOMParser().parseFromString(svg, "image/svg+xml");
  const solids = root.querySelector("#solids");
  if (solids) root.replaceChildren(solids);
  // At this size, thinner strokes would let the seams between triangles show.
  solids?.setAttribute("stroke-width", "3");
  root.setAttribute("viewBox", solids?.getAttribute("data-box") ?? "");
  for (const size of ["width", "height"]) root.removeAttribute(size);
  return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(root))}`;
}
