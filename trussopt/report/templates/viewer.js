(() => {
  const scene = JSON.parse(document.getElementById("scene").textContent);
  const canvas = document.getElementById("view");
  const pen = canvas.getContext("2d");
  let { turn, tilt } = scene;
  let zoom = 1;
  let isDue = false;

  function project([x, y, z]) {
    const scale = 0.47 * canvas.height * zoom;
    const across = x * Math.cos(turn) - y * Math.sin(turn);
    const away = x * Math.sin(turn) + y * Math.cos(turn);
    const up = away * Math.sin(tilt) + z * Math.cos(tilt);
    return [canvas.width / 2 + scale * across, canvas.height / 2 - scale * up];
  }

  function draw() {
    isDue = false;
    const points = scene.points.map(project);
    pen.clearRect(0, 0, canvas.width, canvas.height);
    for (const { colour, width, ends } of scene.bands) {
      pen.beginPath();
      for (let at = 0; at < ends.length; at += 2) {
        pen.moveTo(...points[ends[at]]);
        pen.lineTo(...points[ends[at + 1]]);
      }
      pen.strokeStyle = colour;
      pen.lineWidth = 2 * width;
      pen.stroke();
    }
    const side = 4 + 5 * scene.bands[0].width;
    for (const node of scene.supports) {
      pen.fillRect(points[node][0] - side / 2, points[node][1] - side / 2, side, side);
    }
  }

  function move(byTurn, byTilt, byZoom = 1) {
    turn += byTurn;
    tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, tilt + byTilt));
    zoom *= byZoom;
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  }

  const keys = {
    ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1],
    "+": [0, 0, 1.25], "=": [0, 0, 1.25], "-": [0, 0, 0.8],
  };
  canvas.addEventListener("keydown", (event) => {
    if (!(event.key in keys)) return;
    event.preventDefault();
    move(...keys[event.key]);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons) move(event.movementX / 150, event.movementY / 150);
  });
  draw();
})();
